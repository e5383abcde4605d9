"""Cheaper writes to a socket: one for a small reply, and none under the interpreter lock for a large one."""

import asyncio
import os
import sys
from contextlib import suppress
from typing import Any

_LARGE_BYTES = 2**16
_SUCCESS = b"HTTP/1.1 200 "


class Outlet:
    """Stands for a transport. The head of a success waits for the next write, `flush` or `close`."""

    def __init__(self, transport: asyncio.Transport) -> None:
        self._transport = transport
        self._head = b""
        self.is_closing = transport.is_closing

    def __getattr__(self, name: str) -> Any:
        return getattr(self._transport, name)

    def write(self, data: bytes | memoryview) -> None:
        if len(data) >= _LARGE_BYTES:
            self.flush()
            self._transport.write(self._write_unlocked(data))
        elif self._head:
            head, self._head = self._head, b""
            self._transport.write(head + data)
        elif isinstance(data, bytes) and data.startswith(_SUCCESS):
            self._head = data
        else:
            self._transport.write(data)

    def flush(self) -> None:
        if self._head and not self.is_closing():
            self.write(b"")

    def close(self) -> None:
        self.flush()
        self._transport.close()

    def _write_unlocked(self, data: bytes | memoryview) -> bytes | memoryview:
        """Send what the socket takes at once, and return the rest.

        Uvloop holds the lock while the kernel copies, which stops the thread that makes the next block.
        """
        if sys.platform != "win32" and not self.is_closing() and not self._transport.get_write_buffer_size():
            # It is left to the transport to wait for a full socket, and to report a broken one.
            with suppress(OSError):
                return memoryview(data)[os.write(self._transport.get_extra_info("socket").fileno(), data) :]
        return data
