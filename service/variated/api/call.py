"""One request as a route sees it: its input, its share of the worker, and whether its client is there."""

import asyncio
from collections.abc import AsyncIterator, Callable
from typing import Any, TypeVar

from starlette.requests import ClientDisconnect, Request
from starlette.types import Receive, Scope

from variated.api.capacity import Capacity, Gate
from variated.errors import InputTooLarge, InvalidInput, UnreadableInput, VariatedError
from variated.fields import M, parse
from variated.formats.decoding import TOO_DEEP, decode_json, decode_text
from variated.formats.media import Format
from variated.formats.queries import decode_query
from variated.settings import Settings

T = TypeVar("T")

SMALL_BODY_BYTES = 2**15
SMALL_REPLY_VALUES = 2**15


class Call(Request):
    def __init__(
        self, scope: Scope, receive: Receive, format: Format, settings: Settings, capacity: Capacity
    ) -> None:
        super().__init__(scope, receive)
        self.format = format
        self.settings = settings
        self.limits = settings.limits
        self.capacity = capacity
        self._held: list[tuple[Gate, int]] = []
        self._body_pending = scope["method"] in ("POST", "PUT")
        self._watcher: asyncio.Task[None] | None = None
        self._gone = False

    def read_query(self, model: type[M]) -> M:
        if self._length() or (self.scope["method"] == "GET" and self.header(b"transfer-encoding")):
            method = self.scope["method"]
            raise InvalidInput(f"A {method} takes no body. Put the fields in the URL, or use POST.")
        return self._parse(model, decode_query(self.scope["query_string"], model))

    async def read_body(self, model: type[M], *, optional: bool = False) -> M:
        """The JSON body, whatever its Content-Type says. An `optional` body may be empty."""
        if self.scope["query_string"]:
            raise InvalidInput("This request takes no query string. Put every field in the JSON body.")
        data = bytearray()
        async for chunk in self.chunks(self.settings.max_body_bytes):
            was_small = len(data) <= SMALL_BODY_BYTES
            data += chunk
            if was_small and len(data) > SMALL_BODY_BYTES:
                await self._hold(self.capacity.body_bytes, self._length() or self.settings.max_body_bytes)
        if len(data) > SMALL_BODY_BYTES:
            loop = asyncio.get_running_loop()
            return await loop.run_in_executor(self.capacity.parser_thread, self._decode, model, data)
        return self._parse(model, {}) if optional and not data.strip() else self._decode(model, data)

    async def read(self, model: type[M]) -> M:
        """The request of a route that has both a POST and a GET form."""
        return await self.read_body(model) if self._body_pending else self.read_query(model)

    async def chunks(self, most_bytes: int) -> AsyncIterator[bytes]:
        """The body as it arrives, refused as soon as it is known to be too long."""
        declared, received = self._length(), 0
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

    async def admit(self, values: int) -> None:
        """Wait for room for a reply of this many values. Call it once, before anything that lasts."""
        if SMALL_REPLY_VALUES < values <= self.limits.max_values:
            await self._hold(self.capacity.downloads, 1)

    @property
    def is_small(self) -> bool:
        """Whether neither the body nor the reply is large, so that work on the event loop may be brief."""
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
        """Whether nobody waits for the reply any more. Safe on any thread."""
        return self._gone

    def require_client(self) -> None:
        if self._gone:
            raise ClientDisconnect

    def watch_client(self) -> None:
        """Start noticing a disconnection. It shares a channel with the body, which must be read first."""
        if self._watcher is None and not self._body_pending:
            self._watcher = asyncio.create_task(self._await_disconnection())

    def release(self) -> None:
        """Give back what the request held, once its reply has ended."""
        self._gone = True
        if self._watcher is not None:
            self._watcher.cancel()
        for gate, weight in self._held:
            gate.leave(weight)

    def header(self, name: bytes) -> str:
        """A header by its lower-case name, or the empty string. Cheaper than `headers.get`."""
        for key, value in self.scope["headers"]:
            if key == name:
                return str(value, "latin-1")
        return ""

    async def _await_disconnection(self) -> None:
        while (await self.receive())["type"] != "http.disconnect":
            pass
        self._gone = True

    async def _hold(self, gate: Gate, weight: int) -> None:
        self.watch_client()
        await gate.enter(weight)
        self._held.append((gate, weight))
        self.require_client()

    def _length(self) -> int:
        return int(self.header(b"content-length") or 0)

    def _decode(self, model: type[M], data: bytearray) -> M:
        text = decode_text(data, self.header(b"content-type"))
        data.clear()
        return self._parse(model, decode_json(text, self.limits))

    def _parse(self, model: type[M], data: Any) -> M:
        try:
            return parse(model, data, self.limits)
        except RecursionError:
            raise UnreadableInput(TOO_DEEP) from None
