"""Servers on loopback, and the two clients that load them: curl and wrk."""

import json
import re
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any, NamedTuple

from benchmarks.speed.timing import Trial
from tests.support.server import Server

CURL = ["curl", "--silent", "--show-error", "--fail", "--noproxy", "*", "--output", "/dev/null"]
_REPORT = """
done = function(summary, latency)
  local e = summary.errors
  print(string.format("result %d %d %d %d", summary.duration, summary.requests, latency:percentile(99),
                      e.connect + e.read + e.write + e.status + e.timeout))
end
"""


class _Baseline(Server):
    def __init__(self, folder: str) -> None:
        super().__init__(folder)
        lean = ["--no-access-log", "--no-proxy-headers", "--no-server-header"]
        app = "benchmarks.speed.baseline_app:app"
        self._command = [sys.executable, "-m", "uvicorn", app, "--port", str(self.port), *lean]


@contextmanager
def service(workers: int = 1) -> Iterator[Server]:
    """With its default settings, so the access log and metrics are on."""
    with tempfile.TemporaryDirectory() as folder, Server(folder, workers=workers) as server:
        yield server


@contextmanager
def baseline() -> Iterator[Server]:
    with tempfile.TemporaryDirectory() as folder, _Baseline(folder) as server:
        yield server


def download(url: str, values: int) -> Trial:
    """Nanoseconds a value, by curl's own clock."""
    return lambda: float(subprocess.check_output([*CURL, "--write-out", "%{time_total}", url])) * 1e9 / values


class Load(NamedTuple):
    """In microseconds."""

    each: float
    p99: float


def load(url: str, body: Any = None, connections: int = 16) -> Load:
    """POST the body if there is one, and otherwise GET."""
    post = "" if body is None else f'wrk.method = "POST"\nwrk.body = [[{json.dumps(body)}]]\n'
    with tempfile.NamedTemporaryFile("w", suffix=".lua") as script:
        script.write(post + _REPORT)
        script.flush()
        command = ["wrk", "-t1", f"-c{connections}", "-d1s", "--script", script.name, url]
        report = subprocess.check_output(command, text=True)
    duration, requests, p99, failures = map(int, re.findall(r"^result (.*)", report, re.MULTILINE)[0].split())
    if failures or not requests:
        raise RuntimeError(f"Requests failed:\n{report}")
    return Load(duration / requests, p99)
