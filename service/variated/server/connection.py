"""Uvicorn's HTTP/1.1 connection, with what an ASGI app cannot do for itself."""

import asyncio
import sys
from functools import cache
from typing import Any, cast

import httptools
from uvicorn.protocols.http.httptools_impl import HttpToolsProtocol, RequestResponseCycle

from variated.api.problems import problem, title_of
from variated.errors import VariatedError
from variated.server.outlet import Outlet
from variated.server.unchunked import unchunked
from variated.settings import Settings, load_settings

_LONGEST_URL = 2**16 - 1
_LONGEST_HEAD = 2**20
#: An upload slower than this many bytes in `stall_seconds` is holding its place for nothing.
_LEAST_PROGRESS = 2**12


class Connection(HttpToolsProtocol):
    """Drops transfers that stand still, declines protocol upgrades, and refuses bad HTTP as a problem."""

    _receiving = False
    _in_head = False
    _close_once_received = False
    _received = 0
    _received_at_start = 0
    _received_at_check: int | None = None
    _unsent_at_check = 0
    _serving: RequestResponseCycle | None = None

    def connection_made(self, transport: asyncio.Transport) -> None:  # type: ignore[override]
        self._outlet = Outlet(transport)
        super().connection_made(cast(asyncio.Transport, self._outlet))
        self._check = self.loop.call_later(_settings().stall_seconds, self._drop_if_stalled)
        # Uvicorn starts this timer only after a reply, so a client that never speaks would stay for ever.
        self._start_idle_timer()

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
        elif not self._receiving and self._is_idle() and self.timeout_keep_alive_task is None:
            self._start_idle_timer()

    def on_message_begin(self) -> None:
        self._receiving = self._in_head = True
        self._received_at_start = self._received
        self._received_at_check = None
        super().on_message_begin()

    def on_headers_complete(self) -> None:
        self._in_head = False
        super().on_headers_complete()
        # Closing on a client that is still sending would reset the connection, and lose it an early refusal.
        if not self.parser.should_upgrade():
            self._close_once_received, self.cycle.keep_alive = not self.cycle.keep_alive, True

    def on_message_complete(self) -> None:
        self._receiving = False
        super().on_message_complete()
        if self._close_once_received:
            self.cycle.keep_alive = False
            if self.cycle.response_complete:
                self.transport.close()

    def on_response_complete(self) -> None:
        self._outlet.flush()
        super().on_response_complete()

    def resume_writing(self) -> None:
        self._unsent_at_check = 0
        super().resume_writing()

    def _start_asgi_task(self, cycle: RequestResponseCycle, app: Any) -> None:
        self._serving = cycle
        if cycle.scope["http_version"] == "1.0":
            app = unchunked(cycle, app)
        super()._start_asgi_task(cycle, app)

    def _start_idle_timer(self) -> None:
        close = self.timeout_keep_alive_handler
        self.timeout_keep_alive_task = self.loop.call_later(self.timeout_keep_alive, close)

    def _is_idle(self) -> bool:
        return self.cycle is None or self.cycle.response_complete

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
            reply = problem(status, VariatedError(detail), {"Connection": "close"})
            head = [f"HTTP/1.1 {status} {title_of(status)}".encode(), *map(b": ".join, reply.raw_headers)]
            self.transport.write(b"\r\n".join([*head, b"", reply.body]))
        self.transport.close()


@cache
def _settings() -> Settings:
    return load_settings()
