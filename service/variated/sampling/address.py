"""Where a draw's uniforms come from."""

import hashlib
import secrets
import unicodedata
from typing import Annotated, Any

from pydantic import AfterValidator, Field

from variated.errors import InvalidInput
from variated.fields import MAX_SAFE_INTEGER, Model, canonical_name, shown
from variated.generators import (
    GENERATOR_NAMES,
    MOST_STREAMS,
    Generator,
    LcgSettings,
    Source,
    Substream,
    check_state,
    generator_named,
)

GeneratorName = Annotated[
    str, AfterValidator(lambda name: canonical_name("generator", name, GENERATOR_NAMES))
]


def stream_number(name: str) -> int:
    return int.from_bytes(hashlib.sha256(unicodedata.normalize("NFC", name).encode()).digest()[:4], "big")


class StreamChoice(Model):
    """A stream, by number or by name."""

    stream: int | None = Field(
        None, ge=0, lt=MOST_STREAMS, description="One per source of randomness in a model"
    )
    stream_name: str | None = Field(
        None, min_length=1, max_length=1024, description="A name such as `arrivals`, which gives `stream`"
    )

    def chosen_stream(self, generator: Generator) -> int | None:
        if self.stream_name is None:
            return self.stream
        if generator.streams < MOST_STREAMS:
            raise InvalidInput(
                f"stream_name needs 2^32 streams and this generator has {generator.streams}. "
                "Give a stream number, or use philox, mrg32k3a or pcg64.",
                "/stream_name",
            )
        number = stream_number(self.stream_name)
        if self.stream not in (None, number):
            raise InvalidInput(
                f"stream_name {shown(self.stream_name)} is stream {number}, not {self.stream}. "
                "Remove the one that you do not mean.",
                "/stream_name",
            )
        return number


class Address(StreamChoice):
    """A generator and a position in its sequence."""

    generator: GeneratorName = Field("philox", description="The source of uniforms")
    seed: int | None = Field(
        None, ge=0, le=MAX_SAFE_INTEGER, description="Taken from the operating system if absent, and reported"
    )
    substream: int = Field(0, ge=0, lt=MOST_STREAMS, description="One per replication")
    offset: int = Field(0, ge=0, le=MAX_SAFE_INTEGER, description="Uniforms to skip")
    state: list[int] | None = Field(None, description="Six numbers in place of `seed`, for `mrg32k3a`")
    lcg: LcgSettings | None = Field(None, description="The constants of the `lcg` generator")

    def settled(self) -> dict[str, Any]:
        """The address as JSON, checked, with a seed and a stream number. Equal ones give equal uniforms."""
        return {field: value for field, value in self.locate()[1].items() if field != "stream_name"}

    def locate(self, antithetic: bool = False) -> tuple[Source, dict[str, Any]]:
        """The source of uniforms, and `settled` with the stream's name, for a recipe."""
        # The registry passes an address that it has settled before, without validating it again.
        lcg = self.lcg and LcgSettings.model_validate(self.lcg)
        generator = generator_named(self.generator, lcg)
        stream = self.chosen_stream(generator) or 0
        check_stream("stream", stream, generator.streams)
        check_stream("substream", self.substream, generator.substreams)
        settled: dict[str, Any] = {"generator": self.generator}
        if lcg is not None:
            settled["lcg"] = lcg.model_dump()
        if self.state is None:
            where = Substream(self._seed(generator.seeds), stream, self.substream)
            settled["seed"] = where.seed
        else:
            where = Substream(0, stream, self.substream, self._state(self.state))
            settled["state"] = list(self.state)
        settled["stream"] = stream
        if self.stream_name is not None:
            settled["stream_name"] = self.stream_name
        settled |= {"substream": self.substream, "offset": self.offset}
        return Source(generator, where, self.offset, antithetic), settled

    def _seed(self, seeds: range) -> int:
        if self.seed is None:
            return seeds[secrets.randbelow(len(seeds))]
        if self.seed not in seeds:
            problem = f"seed must be from {seeds[0]} to {seeds[-1]} for {self.generator}, not {self.seed}."
            raise InvalidInput(problem, "/seed")
        return self.seed

    def _state(self, state: list[int]) -> tuple[int, ...]:
        if self.generator != "mrg32k3a":
            raise InvalidInput(f"Only mrg32k3a takes a state. Give {self.generator} a seed.", "/state")
        if self.seed is not None:
            raise InvalidInput("Give seed or state, not both.", "/state")
        check_state(state)
        return tuple(state)


def check_stream(field: str, number: int, available: int) -> None:
    if number >= available:
        allowed = "0" if available == 1 else f"from 0 to {available - 1}"
        problem = f"{field} must be {allowed} for this generator, not {number}. philox has 2^32 of them."
        raise InvalidInput(problem, f"/{field}")
