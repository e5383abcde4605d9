"""Sending a reply of any length in constant memory."""

import asyncio
import time
from collections.abc import Iterator, Mapping

from starlette.responses import Response
from starlette.types import Receive, Scope, Send

from variated.api.call import Call
from variated.api.spelling import Unspelt

Piece = bytes | memoryview | Unspelt

_BYTES_AHEAD = 2**20
_SECONDS_AHEAD = 0.05


def joined(pieces: Iterator[Piece]) -> bytes:
    return b"".join([rendered(piece) for piece in pieces])


class Streamed(Response):
    """Makes the next pieces on a thread while the last ones are sent, and stops when the client leaves.

    Numbers are spelt on the event loop, a slice at a time. Spelling holds the interpreter lock, so on a
    thread it would be no faster, and would hold up small requests at each of their system calls.
    """

    def __init__(
        self, call: Call, pieces: Iterator[Piece], headers: Mapping[str, str], media_type: str
    ) -> None:
        self.status_code = 200
        self.media_type = media_type
        self.init_headers(headers)
        self._call = call
        self._pieces = pieces

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        self._call.watch_client()
        # A failure in the first pieces can still be answered with a problem document.
        ready, more = ([], False) if scope["method"] == "HEAD" else await self._make()
        await send({"type": "http.response.start", "status": self.status_code, "headers": self.raw_headers})
        while more:
            coming = self._make()
            try:
                await self._send(ready, send)
            finally:
                ready, more = await coming
        await self._send(ready, send)
        await send({"type": "http.response.body", "body": b""})

    def _make(self) -> asyncio.Future[tuple[list[Piece], bool]]:
        return asyncio.get_running_loop().run_in_executor(self._call.capacity.block_threads, self._take)

    def _take(self) -> tuple[list[Piece], bool]:
        """The next pieces, and whether more may follow."""
        taken: list[Piece] = []
        size, deadline = 0, time.monotonic() + _SECONDS_AHEAD
        for piece in self._pieces:
            taken.append(piece)
            size += len(piece)
            if size >= _BYTES_AHEAD or time.monotonic() > deadline:
                return taken, True
        return taken, False

    async def _send(self, pieces: list[Piece], send: Send) -> None:
        for piece in pieces:
            self._call.require_client()
            await send({"type": "http.response.body", "body": rendered(piece), "more_body": True})
            # To a fast reader `send` never waits, and other requests need their turn.
            await asyncio.sleep(0)


def rendered(piece: Piece) -> bytes | memoryview:
    return piece.spell() if isinstance(piece, Unspelt) else piece
