"""A client's `next()` at its default settings, beside a generator in the same program.

Each program does nothing with its values but add them up, so it waits for the server as no model would.
It prints the nanoseconds a value of both, once a round.
"""

import subprocess
import tempfile
from collections.abc import Iterator
from pathlib import Path

from benchmarks.speed.table import Row
from benchmarks.speed.wire import service
from tests.support.server import environment

_HERE = Path(__file__).parent
_CLIENTS = _HERE.parents[2] / "clients"
_TARGET = round(1 / 1.2, 2)


def c() -> Iterator[Row]:
    with tempfile.TemporaryDirectory() as folder:
        _run("cc", "-O2", f"-I{_CLIENTS}/c", "next.c", "-lcurl", "-lm", "-o", f"{folder}/next")
        yield Row("`next()` in C, exponential", "`-log(drand48())`", *_best(f"{folder}/next"), "ns", _TARGET)


def go() -> Iterator[Row]:
    with tempfile.TemporaryDirectory() as folder:
        _run("go", "build", "-C", "go", "-o", f"{folder}/next")
        yield Row("`Next()` in Go, gamma(2.5)", "Gonum", *_best(f"{folder}/next"), "ns", _TARGET)


def java() -> Iterator[Row]:
    with tempfile.TemporaryDirectory() as folder:
        _run("mvn", "-q", "-f", f"{_CLIENTS}/java", "package")
        _run("mvn", "-q", "dependency:copy-dependencies", f"-DoutputDirectory={folder}")
        costs = _best("java", "-cp", f"{_CLIENTS}/java/target/variated.jar:{folder}/*", "Next.java")
        yield Row("`next()` in Java, gamma(2.5)", "Commons RNG", *costs, "ns", _TARGET)


def _best(*command: str) -> tuple[float, float]:
    with service() as server:
        figures = [float(word) for word in _run(*command, url=server.url).split()]
    return min(figures[0::2]), min(figures[1::2])


def _run(*command: str, **settings: str) -> str:
    return subprocess.check_output(command, cwd=_HERE, env=environment(**settings), text=True)
