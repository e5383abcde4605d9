"""A client of the HTTP API. It loads none of the sampling code, so importing it compiles nothing."""

import os
from collections.abc import Generator, Iterator, Mapping, Sequence
from typing import Any, BinaryIO, Literal, Self
from weakref import WeakValueDictionary

import httpx
import numpy as np
from numpy.typing import ArrayLike

from variated.client.prefetching import BLOCK, Prefetcher
from variated.client.samples import Distribution, DrawWarning, Sample, Values, read_sample, warn
from variated.client.streams import Stream, pages
from variated.client.transport import Transport
from variated.errors import Unavailable

__all__ = ["Client", "DrawWarning", "Sample", "Stream"]

DEFAULT_URL = "http://127.0.0.1:8000"
Function = Literal["pdf", "logpdf", "cdf", "sf", "idf", "quantile", "isf"]


class Client:
    """Keyword arguments beyond those named are the fields of a recipe. Refusals raise `variated.errors`."""

    def __init__(
        self, url: str | None = None, key: str | None = None, *, timeout: float = 120, retries: int = 6
    ) -> None:
        """`url` and `key` default to the environment's VARIATED_URL and VARIATED_KEY."""
        url = url or os.environ.get("VARIATED_URL") or DEFAULT_URL
        self._transport = Transport(url, key or os.environ.get("VARIATED_KEY"), timeout, retries)
        self._streams: WeakValueDictionary[str, Stream] = WeakValueDictionary()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        self._transport.close()

    def variates(self, distribution: Distribution, count: int = 1, **recipe: Any) -> Values:
        return self.sample(distribution, count, **recipe).values

    def sample(self, distribution: Distribution, count: int = 1, **recipe: Any) -> Sample:
        """The values with their seed and `next_offset`."""
        return read_sample(
            self._post("/v1/variates.bin", {**recipe, "distribution": dict(distribution), "count": count})
        )

    def iterate(
        self, distribution: Distribution, *, block: int = BLOCK, **recipe: Any
    ) -> Generator[float, None, None]:
        """Values one at a time, without end: the same as those of one long draw."""
        law, in_pairs = dict(distribution), "muller" in str(recipe.get("method")).lower()

        def fetch(count: int) -> Values:
            sample = self.sample(law, count, **recipe)
            recipe["seed"] = sample.seed
            if in_pairs and sample.next_offset != int(recipe.get("offset") or 0) + count:
                # Under truncation even an even count can end inside a pair, whose partner would be lost.
                longer = self.sample(law, count + 1, **recipe)
                sample = longer if longer.next_offset == sample.next_offset else sample
            recipe["offset"] = sample.next_offset
            return sample.values

        return Prefetcher().iterate(fetch, block)

    def trace(self, columns: Sequence[Mapping[str, Any]], count: int, **recipe: Any) -> dict[str, Values]:
        """A synthetic workload, as an array for each column's name."""
        reply = self._post("/v1/traces", {**recipe, "columns": columns, "count": count}).json()
        if "warnings" in reply:
            warn(" ".join(reply["warnings"]))
        return {column["name"]: np.array(column["values"], np.float64) for column in reply["columns"]}

    def arrivals(self, times: ArrayLike, rates: ArrayLike, **recipe: Any) -> Values:
        """The event times of a Poisson process whose rate varies."""
        return read_sample(self._post("/v1/arrivals.bin", {**recipe, "times": times, "rates": rates})).values

    def evaluate(self, function: Function, distribution: Distribution, at: ArrayLike) -> Values:
        """A function of the distribution, in the shape of `at`."""
        body = {"distribution": dict(distribution), "at": np.ravel(at)}
        reply = self._post(f"/v1/{function}", body).json()
        values = np.array(reply["values"], np.float64)
        infinite = reply.get("infinite", [])
        values[infinite] = np.copysign(np.inf, values[infinite])
        return values.reshape(np.shape(at))

    def describe(self, distribution: Distribution) -> dict[str, Any]:
        return dict(self._post("/v1/describe", {"distribution": dict(distribution)}).json())

    def stream(self, name: str, **address: Any) -> Stream:
        """Create a registered stream, or find it again if it was created alike."""
        stream = self.existing_stream(name)
        stream.create(**address)
        return stream

    def existing_stream(self, name: str) -> Stream:
        """A stream by its name alone. Using it raises `NotFound` if there is none."""
        # One object a name, so that a seek reaches every iterator on the stream.
        return self._streams.setdefault(name, Stream(self._transport, name))

    def streams(self, prefix: str = "") -> Iterator[dict[str, Any]]:
        return pages(self._transport, "/v1/streams", "streams", prefix=prefix)

    def export_manifest(self, file: BinaryIO, prefix: str = "") -> None:
        """Write streams with their ledgers to `file`. A broken transfer starts again if `file` can seek."""
        written = 0

        def attempt() -> None:
            nonlocal written
            if written:
                if not file.seekable():
                    raise Unavailable(
                        "The export broke off, and what was written is incomplete. Run it again."
                    )
                # Counted back from here: a file opened to append does not know its place until written to.
                file.flush()
                file.seek(-written, os.SEEK_CUR)
                file.truncate()
                written = 0
            with self._transport.open("GET", "/v1/manifest", params={"prefix": prefix}) as reply:
                for chunk in reply.iter_bytes():
                    written += len(chunk)
                    file.write(chunk)

        self._transport.persist(attempt)

    def import_manifest(self, file: BinaryIO) -> dict[str, int]:
        """Send the manifest in `file`, which must be able to seek, and return the counts of what it did."""
        start = file.tell()

        def attempt() -> dict[str, int]:
            file.seek(start)
            chunks = iter(lambda: file.read(1 << 16), b"")
            headers = {"Content-Type": "application/x-ndjson"}
            with self._transport.open("POST", "/v1/manifest", content=chunks, headers=headers) as reply:
                reply.read()
                return dict(reply.json())

        return self._transport.persist(attempt)

    def _post(self, path: str, body: Mapping[str, Any]) -> httpx.Response:
        return self._transport.request("POST", path, body)
