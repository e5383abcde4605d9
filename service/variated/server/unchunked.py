"""Replies of unknown length to HTTP/1.0 clients.

Uvicorn would send them in chunks, whose sizes such a client would read as values. They end with the
connection instead, so until the last byte is written every way of closing it, even a crash, is a reset.
"""

import socket
import struct
import sys

from starlette.types import ASGIApp, Message, Receive, Scope, Send
from uvicorn.protocols.http.httptools_impl import RequestResponseCycle

_LINGER = struct.Struct("HH" if sys.platform == "win32" else "ii")


def unchunked(cycle: RequestResponseCycle, app: ASGIApp) -> ASGIApp:
    async def serve(scope: Scope, receive: Receive, send: Send) -> None:
        unmeasured = False

        async def send_plainly(message: Message) -> None:
            nonlocal unmeasured
            if message["type"] == "http.response.start":
                unmeasured = all(name != b"content-length" for name, _ in message["headers"])
                if unmeasured:
                    cycle.chunked_encoding = False
                    _reset_on_close(cycle, True)
            elif unmeasured:
                cycle.expected_content_length = len(message.get("body", b""))
                if not message.get("more_body"):
                    await _drained(cycle)
                    _reset_on_close(cycle, False)
            await send(message)

        await app(scope, receive, send_plainly)

    return serve


async def _drained(cycle: RequestResponseCycle) -> None:
    if not cycle.transport.is_closing():
        cycle.transport.set_write_buffer_limits(0)
        await cycle.flow.drain()


def _reset_on_close(cycle: RequestResponseCycle, reset: bool) -> None:
    if not cycle.transport.is_closing():
        connection = cycle.transport.get_extra_info("socket")
        connection.setsockopt(socket.SOL_SOCKET, socket.SO_LINGER, _LINGER.pack(reset, 0))
