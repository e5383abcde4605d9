"""A client of the HTTP API. It loads none of the sampling code, so importing it compiles nothing."""

import os
from collections.abc import Generator, Iterator
from typing import Any, BinaryIO, Literal, Self

import numpy as np
from numpy.typing import ArrayLike

from variated.client.samples import BLOCK, Distribution, DrawWarning, Sample, Values, prefetched, read_sample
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
        return self._post({**self._seeded(distribution, recipe), "count": count})

    def iterate(
        self, distribution: Distribution, *, block: int = BLOCK, **recipe: Any
    ) -> Generator[float, None, None]:
        """Values one at a time, without end: the same as those of one long draw."""
        body = self._seeded(distribution, recipe)

        def fetch(count: int) -> Values:
            sample = self._post({**body, "count": count})
            body["offset"] = sample.next_offset
            return sample.values

        return prefetched(fetch, block)

    def evaluate(self, function: Function, distribution: Distribution, at: ArrayLike) -> Values:
        """A function of the distribution, in the shape of `at`."""
        body = {"distribution": dict(distribution), "at": np.ravel(at)}
        reply = self._transport.request("POST", f"/v1/{function}", body).json()
        values = np.array(reply["values"], np.float64)
        infinite = reply.get("infinite", [])
        values[infinite] = np.copysign(np.inf, values[infinite])
        return values.reshape(np.shape(at))

    def describe(self, distribution: Distribution) -> dict[str, Any]:
        body = {"distribution": dict(distribution)}
        return dict(self._transport.request("POST", "/v1/describe", body).json())

    def stream(self, name: str, **address: Any) -> Stream:
        """Create a registered stream, or find it again if it was created alike."""
        stream = self.existing_stream(name)
        stream.create(**address)
        return stream

    def existing_stream(self, name: str) -> Stream:
        """A stream by its name alone. Using it raises `NotFound` if there is none."""
        return Stream(self._transport, name)

    def streams(self, prefix: str = "") -> Iterator[dict[str, Any]]:
        return pages(self._transport, "/v1/streams", "streams", prefix=prefix)

    def export_manifest(self, file: BinaryIO, prefix: str = "") -> None:
        """Write streams with their ledgers to `file`. A broken transfer starts again if `file` can seek."""
        start = file.tell() if file.seekable() else None
        written = False

        def attempt() -> None:
            nonlocal written
            if written:
                if start is None:
                    raise Unavailable(
                        "The export broke off, and what was written is incomplete. Run it again."
                    )
                file.seek(start)
                file.truncate()
            with self._transport.open("GET", "/v1/manifest", params={"prefix": prefix}) as reply:
                for chunk in reply.iter_bytes():
                    written = True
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

    def _seeded(self, distribution: Distribution, recipe: dict[str, Any]) -> dict[str, Any]:
        """Have the server choose a missing seed first, so that every attempt asks for the same values."""
        body = {"distribution": dict(distribution), **recipe}
        if body.get("seed") is None and body.get("state") is None:
            empty = self._transport.request("POST", "/v1/variates", {**body, "count": 0})
            body["seed"] = empty.json()["recipe"]["seed"]
        return body

    def _post(self, recipe: dict[str, Any]) -> Sample:
        return read_sample(self._transport.request("POST", "/v1/variates.bin", recipe))
