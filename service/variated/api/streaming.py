"""Sending a response of any length in constant memory."""

import asyncio
from collections.abc import Iterator, Mapping

from starlette.responses import Response
from starlette.types import Receive, Scope, Send

from variated.api.prefetch import Prefetcher
from variated.api.request import ApiRequest
from variated.formats.encoding import Piece, rendered
from variated.formats.media import XLSX


class Streamed(Response):
    """Makes the next pieces on a thread while the last ones are sent, and stops when the client leaves.

    Numbers are formatted on the event loop, a slice at a time. That holds the interpreter lock, so on a
    thread it would be no faster, and would hold up small requests at each of their system calls.
    """

    def __init__(
        self, request: ApiRequest, pieces: Iterator[Piece], headers: Mapping[str, str], media_type: str
    ) -> None:
        self.status_code = 200
        self.background = None
        self.media_type = media_type
        self.init_headers(headers)
        self._request = request
        self._pieces = pieces

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        self._request.watch_client()
        pieces = iter(()) if scope["method"] == "HEAD" else self._pieces
        capacity = self._request.capacity
        threads = capacity.workbook_threads if self._request.format is XLSX else capacity.block_threads
        # A failure in the first pieces can still be answered with a problem document.
        async with Prefetcher(pieces, threads) as prefetched:
            await send(
                {"type": "http.response.start", "status": self.status_code, "headers": self.raw_headers}
            )
            while (piece := await prefetched.take()) is not None:
                self._request.require_client()
                await send({"type": "http.response.body", "body": rendered(piece), "more_body": True})
                # To a fast reader `send` never waits, and other requests need their turn.
                await asyncio.sleep(0)
        await send({"type": "http.response.body", "body": b""})
        if self.background is not None:
            await self.background()
