"""What callers may ask of the registry."""

import unicodedata
from typing import Annotated, Any, ClassVar, Self

from pydantic import AfterValidator, Field, model_validator
from pydantic.json_schema import SkipJsonSchema

from variated.errors import InvalidInput
from variated.fields import MAX_SAFE_INTEGER, Model, canonical_name
from variated.generators import MOST_STREAMS, LcgSettings, generator_named
from variated.sampling import Address, DrawRequest
from variated.sampling.address import GeneratorName, StreamChoice
from variated.studies.names import LONGEST_NAME, checked_name

_LONGEST_KEY = 255


def stream_name(given: str) -> str:
    return checked_name("a stream", given)


def idempotency_key(header: bytes) -> str:
    """The key, without the quotes that the IETF's draft puts around it."""
    key = header.decode(errors="backslashreplace").strip()
    if len(key) > 1 and key[0] == key[-1] == '"':
        key = key[1:-1]
    if not (0 < len(key) <= _LONGEST_KEY and key.isprintable()):
        raise InvalidInput(
            f"Idempotency-Key must be 1 to {_LONGEST_KEY} printable characters. A random UUID is a good key."
        )
    return key


def _part_of_a_name(text: str) -> str:
    if "\0" in text:
        raise InvalidInput("No name holds a NUL character. Remove it.")
    return unicodedata.normalize("NFC", text)


_Kind = Annotated[str, AfterValidator(lambda kind: canonical_name("kind", kind, ("streams", "studies")))]
_PartOfName = Annotated[str, Field(max_length=8 * LONGEST_NAME), AfterValidator(_part_of_a_name)]


class StreamDefinition(StreamChoice):
    """Where a registered stream's uniforms come from. By default `stream_name` is the stream's own name."""

    generator: GeneratorName = Field("philox", description="The source of uniforms")
    seed: int | None = Field(
        None,
        ge=0,
        le=MAX_SAFE_INTEGER,
        description="If absent, the existing stream's, or one from the system",
    )
    substream: int = Field(0, ge=0, lt=MOST_STREAMS, description="The substream that the cursor starts in")
    state: list[int] | None = Field(None, description="Six numbers in place of `seed`, for `mrg32k3a`")
    lcg: LcgSettings | None = Field(None, description="The constants of the `lcg` generator")
    description: str = Field("", max_length=2000, description="What the stream is for")

    @property
    def chooses_stream(self) -> bool:
        return self.stream is not None or self.stream_name is not None

    @property
    def seeded(self) -> bool:
        return self.seed is not None or self.state is not None

    def address(self, name: str) -> dict[str, Any]:
        """Checked, with a stream number, and with a fresh seed if none was given."""
        fields = {field: value for field, value in self if field in Address.model_fields}
        fields["offset"] = 0
        if not self.chooses_stream and generator_named(self.generator, self.lcg).streams == MOST_STREAMS:
            fields["stream_name"] = name
        address = Address.model_construct(**fields).settled()
        del address["substream"], address["offset"]
        return address


class StreamDraw(DrawRequest):
    """A recipe without its address, which the stream supplies."""

    # A ledger row holds the lists.
    most_varying: ClassVar[int | None] = 100_000

    expected_offset: int | None = Field(
        None, ge=0, le=MAX_SAFE_INTEGER, description="Refuse the draw unless the cursor is here"
    )

    @classmethod
    def unknown_field(cls, field: str) -> str:
        if field in Address.model_fields:
            return f"A registered stream supplies its own {field}. Remove it; use seek to move the cursor."
        return super().unknown_field(field)


class Seek(Model):
    """Where to put the cursor."""

    offset: int | None = Field(
        None, ge=0, le=MAX_SAFE_INTEGER, description="Uniforms to skip; 0 if only `substream` is given"
    )
    substream: int | None = Field(None, ge=0, lt=MOST_STREAMS, description="The present one if absent")
    next_substream: bool = Field(False, description="Go to the start of the next substream")

    @model_validator(mode="after")
    def _has_one_target(self) -> Self:
        if self.next_substream == (self.offset is not None or self.substream is not None):
            raise InvalidInput('Give offset, substream or both, or else "next_substream": true alone.')
        return self


class Selection(Model):
    prefix: _PartOfName = Field("", description="Only those whose names start with this")


class ExportSelection(Selection):
    """Some of the caller's streams and studies."""

    # Out of the schema, because another parameter would change the method of every generated client.
    only: SkipJsonSchema[_Kind | None] = Field(None, description="`streams` or `studies`; both if absent")


class Page(Model):
    limit: int = Field(100, ge=1, le=10_000, description="The most entries to return")


class StreamPage(Page, Selection):
    """A page of streams or studies, in the order of their names' code points."""

    after: _PartOfName = Field("", description="Start after this name: the last page's `next`")


class LedgerPage(Page):
    """A page of a ledger, oldest draw first."""

    after: int = Field(
        0, ge=0, le=MAX_SAFE_INTEGER, description="Start after this draw: the last page's `next`"
    )


class DrawNumber(Model):
    draw: int = Field(description="A draw's number in the ledger, from 1")
