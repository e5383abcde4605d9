"""One request as an endpoint sees it: its input, its share of the worker, and whether its client is there."""

import asyncio
from collections.abc import AsyncIterator, Callable
from typing import Any, TypeVar

from fastapi import Request
from starlette.datastructures import Headers, QueryParams
from starlette.requests import ClientDisconnect
from starlette.types import Receive, Scope

from variated.api.capacity import Capacity, Gate
from variated.errors import InputTooLarge, VariatedError
from variated.formats.csv_text import PLAIN_CSV
from variated.formats.media import JSON, XLSX, Format
from variated.settings import Settings

T = TypeVar("T")

SMALL_BODY_BYTES = 2**15
SMALL_RESPONSE_VALUES = 2**15
_NO_QUERY = QueryParams()


class ApiRequest(Request):
    """What `TolerantRoute` hands to FastAPI. An endpoint gets it by declaring a parameter of this type."""

    def __init__(self, scope: Scope, receive: Receive) -> None:
        super().__init__(scope, receive)
        self.settings: Settings = self.app.state.settings
        self.capacity: Capacity = self.app.state.capacity
        self.limits = self.settings.limits
        self.format: Format = self.path_params.get("format", JSON)
        self.dialect = PLAIN_CSV
        self.owner = ""
        #: About how the input was written. A response puts them before its own.
        self.warnings: list[str] = []
        self.decoded_query: Any = None
        self._untyped_headers = Headers(raw=[pair for pair in scope["headers"] if pair[0] != b"content-type"])
        self._raw_body = b""
        self._decoded_body: Any = None
        self._held: list[tuple[Gate, int]] = []
        self._body_pending = scope["method"] in ("POST", "PUT", "PATCH")
        self._watcher: asyncio.Task[None] | None = None
        self._gone = False

    @property
    def headers(self) -> Headers:
        """Without Content-Type, so that FastAPI asks `json` for any body. `header` still gives it."""
        return self._untyped_headers

    @property
    def query_params(self) -> QueryParams:
        """Empty once a `FromQuery` model has taken the fields. FastAPI would parse them again."""
        unread = self.decoded_query is None and self.scope["query_string"]
        return super().query_params if unread else _NO_QUERY

    def header(self, name: bytes) -> str:
        """A header by its lower-case name, or the empty string."""
        for key, value in self.scope["headers"]:
            if key == name:
                return str(value, "latin-1")
        return ""

    async def body(self) -> bytes:
        return self._raw_body

    async def json(self) -> Any:
        return self._decoded_body

    async def load_body(self, decode: Callable[["ApiRequest", bytes], Any]) -> None:
        """Read the body within its limit. A large one queues for memory, and is decoded on a thread."""
        chunks, size = [], 0
        async for chunk in self.chunks(self.settings.max_body_bytes):
            chunks.append(chunk)
            size += len(chunk)
            if size > SMALL_BODY_BYTES and self.is_small:
                await self._hold(self.capacity.body_bytes, self.length or self.settings.max_body_bytes)
        data = b"".join(chunks)
        chunks.clear()
        if self.is_small:
            self._decoded_body = decode(self, data)
        else:
            loop = asyncio.get_running_loop()
            self._decoded_body = await loop.run_in_executor(self.capacity.parser_thread, decode, self, data)
        self._raw_body = b"" if self._decoded_body is None else data

    async def chunks(self, most_bytes: int) -> AsyncIterator[bytes]:
        """The body as it arrives, refused as soon as it is known to be too long."""
        declared, received = self.length, 0
        while declared <= most_bytes and received <= most_bytes:
            if not self._body_pending:
                return
            message = await self.receive()
            if message["type"] == "http.disconnect":
                raise ClientDisconnect
            chunk = message.get("body", b"")
            received += len(chunk)
            self._body_pending = message.get("more_body", False)
            if received <= most_bytes:
                yield chunk
        raise InputTooLarge(f"The body is over the limit of {most_bytes:,} bytes. Send it in smaller parts.")

    @property
    def length(self) -> int:
        return int(self.header(b"content-length") or 0)

    async def admit(self, values: int) -> None:
        """Wait for room for a response of this many values. Call it once, before anything that lasts."""
        if SMALL_RESPONSE_VALUES < values <= self.limits.max_values:
            await self._hold(self.capacity.workbooks if self.format is XLSX else self.capacity.downloads, 1)

    @property
    def is_small(self) -> bool:
        """Whether neither the body nor the response is large, so that work on the event loop may be brief."""
        return not self._held

    async def compute(self, work: Callable[..., T], *arguments: Any, long: bool = False) -> T:
        """Run blocking work off the event loop. Work that can last should poll `cancelled`."""
        gate = self.capacity.short_jobs if self.is_small and not long else self.capacity.long_jobs
        self.watch_client()
        await gate.enter()
        try:
            self.require_client()
            loop = asyncio.get_running_loop()
            return await loop.run_in_executor(self.capacity.job_threads, work, *arguments)
        except VariatedError:
            self.require_client()
            raise
        finally:
            gate.leave()

    def cancelled(self) -> bool:
        """Whether nobody waits for the response any more. Safe on any thread."""
        return self._gone

    def require_client(self) -> None:
        if self._gone:
            raise ClientDisconnect

    def watch_client(self) -> None:
        """Start noticing a disconnection. It shares a channel with the body, which must be read first."""
        if self._watcher is None and not self._body_pending:
            self._watcher = asyncio.create_task(self._await_disconnection())

    def release(self) -> None:
        """Give back what the request held, once its response has ended."""
        self._gone = True
        if self._watcher is not None:
            self._watcher.cancel()
        for gate, weight in self._held:
            gate.leave(weight)

    async def _await_disconnection(self) -> None:
        while (await self.receive())["type"] != "http.disconnect":
            pass
        self._gone = True

    async def _hold(self, gate: Gate, weight: int) -> None:
        self.watch_client()
        await gate.enter(weight)
        self._held.append((gate, weight))
        self.require_client()
