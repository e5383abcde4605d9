"""A private server under a memory cap, and what a stretch of work costs it."""

import re
import resource
import subprocess
import tempfile
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

import httpx

from benchmarks.speed.wire import CURL
from tests.support.server import Server
from tests.support.wire import processor_seconds, resident_megabytes

ADDRESS_SPACE_BYTES = 4 * 2**30


@contextmanager
def capped_server(**settings: object) -> Iterator[Server]:
    with tempfile.TemporaryDirectory() as folder, Server(folder, **settings) as server:
        resource.prlimit(server.pid, resource.RLIMIT_AS, (ADDRESS_SPACE_BYTES, ADDRESS_SPACE_BYTES))
        server.http.timeout = httpx.Timeout(600)
        yield server
        errors = [line for line in server.log.splitlines() if '"level":"error"' in line]
        require(not errors, "The server logged errors:\n" + "\n".join(errors[:3]))


def require(holds: bool, failure: str) -> None:
    if not holds:
        raise SystemExit(failure)


@dataclass
class Cost:
    #: Processor time, which other work on the machine disturbs less than the clock.
    seconds: float = 0
    added_megabytes: float = 0
    slowest_health: float = 0

    def __str__(self) -> str:
        return f"{self.seconds:.2f} s | {self.added_megabytes:,.0f} MiB | {self.slowest_health:.2f} s"


@contextmanager
def watching(server: Server) -> Iterator[Cost]:
    """The cost is filled in at the end. Meanwhile /healthz must keep answering, on new connections."""
    cost, finished, probes = Cost(), threading.Event(), []

    def probe() -> None:
        # By curl's own clock, because this process is busy making the load.
        command = [*CURL, "--max-time", "30", "--write-out", "%{time_total}", f"{server.url}/healthz"]
        while not (probes and finished.wait(0.2)):
            probes.append(subprocess.run(command, stdout=subprocess.PIPE))

    # This resets the peak.
    Path(f"/proc/{server.pid}/clear_refs").write_text("5")
    seconds, megabytes = processor_seconds(server.pid), resident_megabytes(server.pid)
    prober = threading.Thread(target=probe)
    prober.start()
    try:
        yield cost
    finally:
        finished.set()
        prober.join()
    require(all(probe.returncode == 0 for probe in probes), "/healthz did not answer.")
    cost.slowest_health = max(float(probe.stdout) for probe in probes)
    peak = int(re.findall(r"VmHWM:\s*(\d+)", Path(f"/proc/{server.pid}/status").read_text())[0]) / 1024
    cost.seconds, cost.added_megabytes = processor_seconds(server.pid) - seconds, max(0, peak - megabytes)


def fetch(http: httpx.Client, method: str, path: str, **request: object) -> httpx.Response:
    """The reply, whose body is read and, for a success, thrown away."""
    with http.stream(method, path, **request) as reply:
        if reply.is_success:
            for _ in reply.iter_raw():
                pass
        else:
            reply.read()
    return reply
