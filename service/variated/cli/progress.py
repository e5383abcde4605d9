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

    def __init__(self, shown: bool = True) -> None:
        self._on_terminal = sys.stderr.isatty()
        self.status = "Loading the numerical kernels. The first run compiles them." * self._on_terminal
        self._stopped = threading.Event()
        self._reporter = threading.Thread(target=self._report, name="progress", daemon=True)
        self._shown = shown

    def __enter__(self) -> Self:
        if self._shown:
            self._reporter.start()
        return self

    def __exit__(self, *_: object) -> None:
        self.stop()

    def stop(self) -> None:
        self._stopped.set()
        if self._shown:
            self._reporter.join()

    def counting(self, blocks: Iterable[Block], total: int, unit: str = "values") -> Iterator[Block]:
        done, began = 0, time.monotonic()
        for block in blocks:
            done += len(block)
            if done:
                left = (time.monotonic() - began) * (total - done) / done
                self.status = f"{100 * done // total}%: {done:,} of {total:,} {unit}, {left:.0f} s left"
            yield block

    def _report(self) -> None:
        if not self._stopped.wait(_SILENT_S):
            self._spin() if self._on_terminal else self._log()

    def _spin(self) -> None:
        from rich.console import Console
        from rich.live import Live
        from rich.spinner import Spinner
        from rich.text import Text

        spinner, console = Spinner("dots", Text(self.status)), Console(stderr=True)
        with Live(spinner, console=console, transient=True, redirect_stdout=False):
            while not self._stopped.wait(_TERMINAL_EVERY_S):
                spinner.update(text=Text(self.status))

    def _log(self) -> None:
        written = ""
        while not self._stopped.is_set():
            if self.status not in ("", written):
                print(written := self.status, file=sys.stderr, flush=True)
            self._stopped.wait(_LOG_EVERY_S)
