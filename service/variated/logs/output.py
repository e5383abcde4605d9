"""Standard error that never holds up a request. Lines that it cannot take are dropped and counted."""

import atexit
import os
import stat
import threading
import time
from collections import deque
from functools import cache

from prometheus_client import Counter

_MOST_WAITING = 4096
_PAUSE_SECONDS = 0.01
# Linux keeps a write of this size to a pipe whole, so that workers' lines do not mingle.
_ATOMIC_BYTES = 4096

_DROPPED = Counter("variated_log_lines_dropped", "Log lines that standard error could not take")


class Output:
    """A file is written at once. A pipe or a terminal may block, so a thread writes to it."""

    def __init__(self, descriptor: int) -> None:
        self._descriptor = descriptor
        self._waiting: deque[bytes] = deque()
        self._wanted = threading.Event()
        self._counting = threading.Lock()
        self._dropped = 0
        self._failing = False
        try:
            self._may_block = not stat.S_ISREG(os.fstat(descriptor).st_mode)
        except OSError:
            self._may_block = False
        if self._may_block:
            threading.Thread(target=self._keep_writing, name="logs", daemon=True).start()

    def write(self, line: bytes) -> None:
        if not self._may_block:
            self._write_now([line])
        elif len(self._waiting) < _MOST_WAITING:
            self._waiting.append(line)
            self._wanted.set()
        else:
            self._drop(1)

    def take_dropped(self) -> int:
        """The lines lost since this last told of any, or 0 while lines are still being lost."""
        if not self._dropped or self._failing or len(self._waiting) > _MOST_WAITING // 2:
            return 0
        with self._counting:
            dropped, self._dropped = self._dropped, 0
        return dropped

    def flush(self, seconds: float = 1) -> None:
        deadline = time.monotonic() + seconds
        while self._waiting and time.monotonic() < deadline:
            time.sleep(_PAUSE_SECONDS)

    def _keep_writing(self) -> None:
        while self._wanted.wait():
            # Waking for each line would take the interpreter lock from each request.
            time.sleep(_PAUSE_SECONDS)
            self._wanted.clear()
            while self._waiting:
                lines = self._next_lines()
                self._write_now(lines)
                for _ in lines:
                    self._waiting.popleft()

    def _next_lines(self) -> list[bytes]:
        lines: list[bytes] = []
        size = 0
        for index in range(len(self._waiting)):
            size += len(self._waiting[index])
            if lines and size > _ATOMIC_BYTES:
                break
            lines.append(self._waiting[index])
        return lines

    def _write_now(self, lines: list[bytes]) -> None:
        data = b"".join(lines)
        while data:
            try:
                data = data[os.write(self._descriptor, data) :]
                self._failing = False
            except BlockingIOError:
                time.sleep(_PAUSE_SECONDS)
            except OSError:
                self._failing = True
                self._drop(len(lines))
                return

    def _drop(self, lines: int) -> None:
        _DROPPED.inc(lines)
        with self._counting:
            self._dropped += lines


@cache
def standard_error() -> Output:
    output = Output(2)
    atexit.register(output.flush)
    return output


if hasattr(os, "register_at_fork"):
    # A forked child has no writing thread.
    os.register_at_fork(after_in_child=standard_error.cache_clear)
