"""Ten minutes of mixed traffic at a steady pace. Memory, files and threads must level off."""

import itertools
import time
from collections.abc import Iterator
from pathlib import Path

from benchmarks.stress.watch import capped_server, fetch, require
from tests.support.schema import DOCUMENT
from tests.support.server import Server
from tests.support.wire import connect, get, resident_megabytes

_MINUTES = 10
_ROUND_SECONDS = 0.25
# Tables this large fill the cache of laws in the first minutes, and are then evicted all the time.
_POISSON_MEAN = 10**8
_SETTLED_MINUTE = 4
_MOST_GROWTH_MEGABYTES = 20
_MOST_MORE_HANDLES = 8
_DRAW = "/v1/variates{}?distribution=normal&count={}"


def _requests(turn: int) -> Iterator[tuple[int, str, str, object]]:
    """The status expected, the method, the path and the body."""
    for name in ("variates", "cdf", "idf", "describe", "traces", "arrivals", "summary"):
        content = DOCUMENT["paths"][f"/v1/{name}"]["post"]["requestBody"]["content"]
        yield 200, "POST", f"/v1/{name}", content["application/json"]["example"]
    yield 200, "GET", f"/v1/variates?distribution=gamma&shape={1 + turn / 100}&scale=1", None
    yield 200, "GET", f"/v1/variates?distribution=poisson&mean={_POISSON_MEAN + turn}", None
    yield 200, "GET", _DRAW.format(".bin", 200_000), None
    yield 200, "GET", _DRAW.format(".csv", 40_000), None
    yield 200, "GET", "/metrics", None
    yield 422, "GET", f"/v1/variates?distribution=law{turn}", None
    yield 404, "GET", f"/path{turn}", None
    yield 201, "PUT", f"/v1/streams/s{turn}", {"seed": turn}
    for name in (f"s{turn}", "s0"):
        yield 200, "POST", f"/v1/streams/{name}/variates", {"distribution": {"name": "normal"}, "count": 100}
    if turn % 2:
        yield 204, "DELETE", f"/v1/streams/s{turn}", None


def _round(server: Server, turn: int) -> int:
    requests = list(_requests(turn))
    for status, method, path, body in requests:
        require(fetch(server.http, method, path, json=body).status_code == status, f"{method} {path} failed.")
    with get(server, _DRAW.format(".bin", 10**9)) as abandoned:
        abandoned.recv(1)
    connect(server, b"POST /v1/cdf HTTP/1.1\r\nContent-Length: 100\r\n\r\n{").close()
    return len(requests) + 2


def run() -> None:
    print("| Minute | Requests | Memory | Open files | Threads |\n|--:|--:|--:|--:|--:|")
    with capped_server() as server:
        began, turns, sent, readings = time.monotonic(), itertools.count(), 0, []
        for minute in range(1, _MINUTES + 1):
            while time.monotonic() < began + 60 * minute:
                due = time.monotonic() + _ROUND_SECONDS
                sent += _round(server, next(turns))
                time.sleep(max(0, due - time.monotonic()))
            files, threads = (
                len(list(Path(f"/proc/{server.pid}/{part}").iterdir())) for part in ("fd", "task")
            )
            readings.append((resident_megabytes(server.pid), files + threads))
            print(f"| {minute} | {sent:,} | {readings[-1][0]:.0f} MiB | {files} | {threads} |", flush=True)
    (settled_memory, settled_handles), (memory, handles) = readings[_SETTLED_MINUTE - 1], readings[-1]
    require(memory - settled_memory < _MOST_GROWTH_MEGABYTES, "Memory kept growing.")
    require(handles - settled_handles < _MOST_MORE_HANDLES, "Files or threads kept growing.")
