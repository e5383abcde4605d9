"""Say on standard error what a command is doing, once it has taken long enough to raise the question."""

import sys
import threading
import time
from collections.abc import Iterable, Iterator, Sized
from typing import Self, TypeVar

Block = TypeVar("Block", bound=Sized)

_SILENT_S = 2.0
_TERMINAL_EVERY_S = 0.2
_LOG_EVERY_S = 10.0


class Progress:
    """On a terminal `status` is one line that is rewritten and then erased. Elsewhere it is a log."""

    def __init__(self, shown: bool) -> None:
        self.status = ""
        self._shown = shown
        self._on_terminal = sys.stderr.isatty()
        self._written = ""
        self._lock = threading.Lock()
        self._stopped = threading.Event()

    def __enter__(self) -> Self:
        if self._shown:
            threading.Thread(target=self._report, name="progress", daemon=True).start()
        return self

    def __exit__(self, *_: object) -> None:
        self.stop()

    def stop(self) -> None:
        with self._lock:
            self._stopped.set()
            self._show("")

    def say(self, message: str) -> None:
        """A line that stays."""
        with self._lock:
            self._show("")
            print(message, file=sys.stderr, flush=True)

    def counting(self, blocks: Iterable[Block], total: int) -> Iterator[Block]:
        done, began = 0, time.monotonic()
        for block in blocks:
            done += len(block)
            if done:
                left = (time.monotonic() - began) * (total - done) / done
                self.status = f"{100 * done // total}%: {done:,} of {total:,} values, {left:.0f} s left"
            yield block

    def _report(self) -> None:
        pause = _SILENT_S
        while not self._stopped.wait(pause):
            with self._lock:
                if not self._stopped.is_set():
                    self._show(self.status)
            pause = _TERMINAL_EVERY_S if self._on_terminal else _LOG_EVERY_S

    def _show(self, status: str) -> None:
        if status == self._written:
            return
        if self._on_terminal:
            print(f"\r{' ' * len(self._written)}\r{status}", end="", file=sys.stderr, flush=True)
        elif status:
            print(status, file=sys.stderr, flush=True)
        self._written = status
