"""`.bin` over a Unix socket, beside the same download over loopback."""

import subprocess
import tempfile
from collections.abc import Iterator
from functools import partial
from pathlib import Path

from benchmarks.speed.laws import EXPONENTIAL, GAMMA
from benchmarks.speed.table import Row
from benchmarks.speed.timing import best
from benchmarks.speed.wire import CURL, download, service
from tests.support.server import COMMAND, START_SECONDS, environment
from tests.support.wire import eventually

_VALUES = 3 * 10**7


def binary() -> Iterator[Row]:
    with tempfile.TemporaryDirectory() as folder, service() as loopback:
        path = Path(folder, "variated.sock")
        env = environment(uds=path, database_url=f"sqlite:///{folder}/registry.db")
        with subprocess.Popen([*COMMAND, "serve"], env=env, stderr=subprocess.DEVNULL) as server:
            try:
                eventually(path.exists, START_SECONDS)
                for law in (EXPONENTIAL, GAMMA):
                    target = law.path(_VALUES, ".bin")
                    ours, theirs = best(
                        partial(_download, path, target), download(loopback.url + target, _VALUES), rounds=5
                    )
                    yield Row(f"`.bin` over a Unix socket, {law.name}", "Over loopback", ours, theirs, "ns")
            finally:
                server.terminate()


def _download(path: Path, target: str) -> float:
    options = ["--unix-socket", str(path), "--write-out", "%{time_total}"]
    return float(subprocess.check_output([*CURL, *options, f"http://localhost{target}"])) * 1e9 / _VALUES
