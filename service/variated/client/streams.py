"""A registered stream, seen from the client."""

import uuid
from collections.abc import Callable, Generator, Iterator
from typing import Any

import httpx

from variated.client.calls import Distribution, draw_request
from variated.client.prefetching import BLOCK, Prefetcher
from variated.client.responses import read_sample
from variated.client.results import Recipe, Sample, Values
from variated.client.transport import Transport, path_to
from variated.errors import NotFound


class Stream:
    """Each call that moves the cursor has an idempotency key of its own, so a retry never moves it twice."""

    def __init__(self, transport: Transport, name: str) -> None:
        self.name = name
        self._transport = transport
        self._prefetcher = Prefetcher()
        self._path = "/v1/streams/" + path_to("a stream", name)

    def __reduce__(self) -> tuple[type["Stream"], tuple[Transport, str]]:
        return Stream, (self._transport, self.name)

    def create(self, **address: Any) -> None:
        """Harmless if the stream exists and was created alike."""
        self._transport.request("PUT", self._path, address)

    def state(self) -> dict[str, Any]:
        """The stream's address, its cursor and its number of draws."""
        self._prefetcher.wait()
        return dict(self._transport.request("GET", self._path).json())

    def variates(self, distribution: Distribution, count: int | None = None, **fields: Any) -> Values:
        return self.sample(distribution, count, **fields).values

    def sample(
        self,
        distribution: Distribution,
        count: int | None = None,
        *,
        idempotency_key: str | None = None,
        **fields: Any,
    ) -> Sample:
        """Give an `idempotency_key` to make the draw safe to repeat after your own program restarts."""
        self._prefetcher.wait()
        return self._draw(distribution, count, fields, idempotency_key)

    def iterate(
        self, distribution: Distribution, *, block: int = BLOCK, **fields: Any
    ) -> Generator[float, None, None]:
        """Values one at a time, without end. The cursor runs up to two blocks ahead of those yielded."""
        return self._prefetcher.iterate(lambda count: self._draw(distribution, count, fields).values, block)

    def seek(
        self, offset: int | None = None, *, substream: int | None = None, next_substream: bool = False
    ) -> dict[str, Any]:
        """Move the cursor. This stream's iterators drop what they hold, and go on from the new position."""
        self._prefetcher.wait()
        body = {"offset": offset, "substream": substream, "next_substream": next_substream}
        state = dict(self._move("seek", body, None).json())
        self._prefetcher.forget()
        return state

    def draws(self) -> Iterator[dict[str, Any]]:
        """The whole ledger, oldest draw first."""
        self._prefetcher.wait()
        return pages(self._transport, f"{self._path}/draws", "draws")

    def replay(self, draw: int) -> Values:
        reply = self._transport.request("GET", f"{self._path}/draws/{draw:d}.bin")
        return read_sample(reply, self._recipe_of(reply)).values

    def delete(self) -> None:
        """Harmless if the stream is gone already."""
        self._prefetcher.forget()
        self._transport.delete(self._path)

    def _draw(
        self, distribution: Distribution, count: int | None, fields: dict[str, Any], key: str | None = None
    ) -> Sample:
        body = draw_request(distribution, count, fields)
        reply = self._move("variates.bin", body, key)
        return read_sample(reply, self._recipe_of(reply), body)

    def _recipe_of(self, reply: httpx.Response) -> Callable[[], Recipe]:
        """Read from the ledger when it is wanted."""
        draw, end, seed = (reply.headers.get(f"Variated-{name}") for name in ("Draw", "Next-Offset", "Seed"))

        def recipe() -> Recipe:
            page = {"after": int(draw) - 1, "limit": 1}
            for entry in self._transport.request("GET", f"{self._path}/draws", params=page).json()["draws"]:
                if (entry["next_offset"], entry["recipe"].get("seed")) == (int(end), seed and int(seed)):
                    return dict(entry["recipe"])
            raise NotFound(f"The ledger of {self.name!r} no longer has draw {draw}: the stream was deleted.")

        return recipe

    def _move(self, route: str, body: dict[str, Any], key: str | None) -> httpx.Response:
        headers = {"Idempotency-Key": (str(uuid.uuid4()) if key is None else key).encode()}
        return self._transport.request("POST", f"{self._path}/{route}", body, headers=headers)


def pages(transport: Transport, path: str, field: str, **query: str) -> Iterator[dict[str, Any]]:
    while True:
        page = transport.request("GET", path, params={**query, "limit": 1000}).json()
        yield from page[field]
        if "next" not in page:
            return
        query["after"] = page["next"]
