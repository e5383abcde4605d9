"""Uvicorn's HTTP/1.1 connection, with what an ASGI app cannot do for itself.

This class is outside uvicorn's stable interface, so `launch` uses it only if `missing_hooks` finds none.
"""

import asyncio
import socket
import struct
import sys
from functools import cache, partial
from typing import Any

import httptools
from starlette.types import ASGIApp, Message, Receive, Scope, Send
from uvicorn.protocols.http.httptools_impl import HttpToolsProtocol, RequestResponseCycle

from variated.api.problems import problem, title_of
from variated.errors import VariatedError
from variated.settings import load_settings

_LONGEST_URL = 2**16 - 1
_LONGEST_HEAD = 2**20
#: An upload slower than this many bytes in `stall_seconds` is holding its place for nothing.
_LEAST_PROGRESS = 2**12
_LINGER = struct.Struct("HH" if sys.platform == "win32" else "ii")
_HOOKS = {
    HttpToolsProtocol: "_should_upgrade _start_asgi_task _unset_keepalive_if_required cycle flow headers "
    "loop parser scope shutdown transport",
    RequestResponseCycle: "chunked_encoding expected_content_length flow response_complete response_started "
    "scope transport waiting_for_100_continue",
}

_settings = cache(load_settings)


def missing_hooks() -> list[str]:
    """The methods and attributes that this file uses and the installed uvicorn lacks."""
    return [
        name
        for base, names in _HOOKS.items()
        for name in names.split()
        if not hasattr(base, name) and name not in base.__init__.__code__.co_names  # type: ignore[misc]
    ]


class Connection(HttpToolsProtocol):
    """Drops transfers that stand still, declines protocol upgrades, and refuses bad HTTP as a problem."""

    _receiving = _in_head = False
    _received = _received_at_start = _unsent_at_check = 0
    _received_at_check: int | None = None
    _serving: RequestResponseCycle | None = None

    def connection_made(self, transport: asyncio.Transport) -> None:  # type: ignore[override]
        super().connection_made(transport)
        self._idle_seconds = 0.0
        self._check = self.loop.call_later(_settings().stall_seconds, self._drop_if_stalled)

    def connection_lost(self, exc: Exception | None) -> None:
        self._check.cancel()
        self._unset_keepalive_if_required()
        # Uvicorn tells only the last request received, which with pipelining is not the one being served.
        self.cycle = self._serving or self.cycle
        super().connection_lost(exc)

    def shutdown(self) -> None:
        # Uvicorn would cancel what remains, which logs a traceback and does not stop work on threads.
        self.loop.call_later(_settings().shutdown_seconds, self.transport.abort)
        super().shutdown()

    def data_received(self, data: bytes) -> None:
        self._unset_keepalive_if_required()
        self._received += len(data)
        try:
            self.parser.feed_data(data)
        except httptools.HttpParserUpgrade as upgrade:
            self._decline_upgrade(data[upgrade.args[0] :])
        except httptools.HttpParserError:
            if len(getattr(self, "url", b"")) > _LONGEST_URL:
                self._refuse(414, f"The URL is over {_LONGEST_URL:,} bytes. Send the request as a POST.")
            else:
                self._refuse(400, "This is not valid HTTP/1.1. Percent-encode spaces and accents in the URL.")
        if self._in_head and self._received - self._received_at_start > _LONGEST_HEAD:
            self._refuse(431, "The URL and headers are too long. Send the request as a POST.")

    def on_message_begin(self) -> None:
        self._receiving = self._in_head = True
        self._received_at_start, self._received_at_check, self._idle_seconds = self._received, None, 0
        super().on_message_begin()

    def on_headers_complete(self) -> None:
        self._in_head = False
        super().on_headers_complete()

    def on_message_complete(self) -> None:
        self._receiving = False
        super().on_message_complete()

    def resume_writing(self) -> None:
        self._unsent_at_check = 0
        super().resume_writing()

    def _start_asgi_task(self, cycle: RequestResponseCycle, app: Any) -> None:
        self._serving = cycle
        if cycle.scope["http_version"] == "1.0":
            app = partial(_serve_unchunked, cycle, app)
        super()._start_asgi_task(cycle, app)

    def _should_upgrade(self) -> bool:
        """Makes uvicorn skip a request that asks for any upgrade, as `_decline_upgrade` reads it again."""
        return True

    def _decline_upgrade(self, rest: bytes) -> None:
        """Java's HttpClient offers HTTP/2 with each request, and the parser would drop its body."""
        method = self.scope["method"].encode()
        if method == b"CONNECT":
            self._refuse(400, "This is not a proxy. Send the request to it directly.")
            return
        headers = b"".join(b"%s: %s\r\n" % header for header in self.headers if header[0] != b"upgrade")
        self.parser = httptools.HttpRequestParser(self)
        self.data_received(b"%s %s HTTP/1.1\r\n%s\r\n%s" % (method, self.url, headers, rest))

    def _drop_if_stalled(self) -> None:
        unsent = self._unsent()
        asked_to_wait = self.flow.read_paused or (self.cycle and self.cycle.waiting_for_100_continue)
        expecting = self._receiving and not asked_to_wait
        before = self._received_at_check
        if unsent and unsent == self._unsent_at_check:
            # Closing would wait for the buffer to drain.
            self.transport.abort()
        elif expecting and before is not None and self._received - before < _LEAST_PROGRESS:
            self._refuse(408, "The request stopped arriving. Send it whole, with the right Content-Length.")
        elif not self._receiving and (self._serving is None or self._serving.response_complete):
            # Uvicorn's own timer misses a client that never speaks, or that spoke after its last response.
            if self._idle_seconds >= _settings().keep_alive_seconds:
                self.transport.close()
            self._idle_seconds += _settings().stall_seconds
        self._unsent_at_check = unsent
        self._received_at_check = self._received if expecting else None
        self._check = self.loop.call_later(_settings().stall_seconds, self._drop_if_stalled)

    def _unsent(self) -> int:
        unsent = self.transport.get_write_buffer_size()
        if unsent and sys.platform == "linux":
            import fcntl
            import termios

            # A slow reader's progress shows in the kernel's queue megabytes before it shows in ours.
            queued = fcntl.ioctl(self.transport.get_extra_info("socket"), termios.TIOCOUTQ, bytes(4))
            unsent += int.from_bytes(queued, sys.byteorder)
        return unsent

    def _refuse(self, status: int, detail: str) -> None:
        if self.transport.is_closing():
            return
        if self._serving is None or self._serving.response_complete or not self._serving.response_started:
            response = problem(status, VariatedError(detail), {"Connection": "close"})
            head = [f"HTTP/1.1 {status} {title_of(status)}".encode(), *map(b": ".join, response.raw_headers)]
            self.transport.write(b"\r\n".join([*head, b"", response.body]))
        self.transport.close()


async def _serve_unchunked(
    cycle: RequestResponseCycle, app: ASGIApp, scope: Scope, receive: Receive, send: Send
) -> None:
    """An HTTP/1.0 client would read the sizes of chunks as values, so its body ends with the connection.

    Until the last byte is written, every way of closing that, even a crash, is a reset.
    """
    unmeasured = False

    def reset_on_close(reset: bool) -> None:
        if not cycle.transport.is_closing():
            connection = cycle.transport.get_extra_info("socket")
            connection.setsockopt(socket.SOL_SOCKET, socket.SO_LINGER, _LINGER.pack(reset, 0))

    async def send_plainly(message: Message) -> None:
        nonlocal unmeasured
        if message["type"] == "http.response.start":
            if unmeasured := all(name != b"content-length" for name, _ in message["headers"]):
                cycle.chunked_encoding = False
                reset_on_close(True)
        elif unmeasured:
            cycle.expected_content_length = len(message.get("body", b""))
            if not message.get("more_body") and not cycle.transport.is_closing():
                cycle.transport.set_write_buffer_limits(0)
                await cycle.flow.drain()
                reset_on_close(False)
        await send(message)

    await app(scope, receive, send_plainly)
