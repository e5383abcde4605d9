"""More work than a worker takes on, with the default settings."""

import json
from collections import Counter
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack

import httpx

from benchmarks.stress.watch import capped_server, fetch, require, watching
from tests.support.server import Server
from tests.support.wire import connect, get, reply_on

_MOST_MEGABYTES = 1500


def _status(status: int, retry_after: str | None) -> int:
    require(status == 200 or (status == 503 and retry_after is not None), f"A request got {status}.")
    return status


def _crowd(server: Server, clients: int, requests: int, ask: Callable[[int], tuple[str, bytes]]) -> list[int]:
    """`ask` gives the path and body of the nth request. One without a body is a GET."""

    def one(number: int) -> int:
        path, body = ask(number)
        reply = fetch(http, "POST" if body else "GET", path, content=body)
        return _status(reply.status_code, reply.headers.get("Retry-After"))

    unlimited = httpx.Limits(max_connections=None, max_keepalive_connections=0)
    with (
        httpx.Client(base_url=server.url, timeout=600, limits=unlimited, trust_env=False) as http,
        ThreadPoolExecutor(clients) as threads,
    ):
        return list(threads.map(one, range(requests)))


def downloads(server: Server) -> list[int]:
    """400 downloads of 3×10^6 values at once"""
    return _crowd(
        server, 400, 400, lambda n: (f"/v1/variates.bin?distribution=normal&count=3e6&seed={n}", b"")
    )


def _stalled(server: Server, readers: int, target: str) -> list[int]:
    with ExitStack() as stack:
        connections = [stack.enter_context(get(server, target)) for _ in range(readers)]
        replies = [stack.enter_context(reply_on(connection)) for connection in connections]
        return [_status(reply.status, reply.getheader("Retry-After")) for reply in replies]


def stalled_bulk(server: Server) -> list[int]:
    """400 clients ask for 10^9 values as JSON and read nothing"""
    return _stalled(server, 400, "/v1/variates?distribution=normal&count=1e9")


def stalled_small(server: Server) -> list[int]:
    """400 clients ask for 32,768 values, the most that is not queued as large, and read nothing"""
    return _stalled(server, 400, "/v1/variates?distribution=normal&count=32768")


def stalled_uploads(server: Server) -> list[int]:
    """400 clients begin a 32 MiB body and stop"""
    head = b"POST /v1/cdf HTTP/1.1\r\nContent-Length: %d\r\n\r\n" % 2**25
    with ExitStack() as stack:
        connections = [stack.enter_context(connect(server, head + b" " * 2**16)) for _ in range(400)]
        for connection in connections:
            connection.settimeout(120)
        return [stack.enter_context(reply_on(connection)).status for connection in connections]


def parameters(server: Server) -> list[int]:
    """32 clients ask for 6,000 different gamma and Poisson laws"""

    def ask(n: int) -> tuple[str, bytes]:
        law = f"gamma&shape={1 + n / 1000}&scale=1" if n % 2 else f"poisson&mean={10**6 + n}"
        return f"/v1/variates?distribution={law}&count=100", b""

    return _crowd(server, 32, 6000, ask)


def tables(server: Server) -> list[int]:
    """16 clients each post a different table of 10^6 entries"""
    entries = json.dumps([index + 0.5 for index in range(10**6)]).encode()
    body = b'{"distribution": {"name": "discrete", "shift": %d, "values": %s}}'
    return _crowd(server, 16, 16, lambda n: ("/v1/variates.bin", body % (n, entries)))


def run() -> None:
    print("| Load | Statuses | Processor | Memory added | Slowest /healthz |\n|---|---|--:|--:|--:|")
    for load in (downloads, stalled_bulk, stalled_small, stalled_uploads, parameters, tables):
        with capped_server() as server:
            with watching(server) as cost:
                statuses = Counter(load(server))
            tally = ", ".join(f"{count:,} × {status}" for status, count in sorted(statuses.items()))
            print(f"| {load.__doc__} | {tally} | {cost} |", flush=True)
            require(cost.added_megabytes < _MOST_MEGABYTES, "Memory was not bounded.")
            after = fetch(server.http, "GET", "/v1/variates.bin?distribution=normal&count=1e6")
            require(after.is_success, "The server did not recover.")
