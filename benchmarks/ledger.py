"""python -m benchmarks.ledger [--postgres]: a ledger of a million draws beside a short one.

With --postgres, run it under .ci/postgres. The figures are kept in docs/guides/operations.md.
"""

import argparse
import json
import tempfile
import time
from collections.abc import Iterator
from contextlib import ExitStack
from functools import partial

from benchmarks.speed.timing import best
from benchmarks.speed.wire import baseline, load
from benchmarks.stress.watch import fetch, require, watching
from tests.registry.postgres import Cluster
from tests.support.server import Server

_LONG, _SHORT = 10**6, 1000
_ORDER = {"distribution": {"name": "exponential", "mean": 1}, "count": 100}
_STREAM = "/v1/streams/bench"


def _manifest(draws: int) -> Iterator[bytes]:
    address, moment = {"seed": 1, "stream": 0, "substream": 0}, "2026-01-01T00:00:00Z"
    state = {"offset": 100 * draws, "draws": draws, "created": moment, "first_substream": 0, "shared": True}

    def line(kind: str, **fields: object) -> bytes:
        return json.dumps({"type": kind, **fields}).encode() + b"\n"

    def draw(index: int) -> bytes:
        recipe = {**_ORDER, **address, "offset": 100 * index}
        return line("draw", draw=index + 1, recipe=recipe, next_offset=100 * (index + 1), time=moment)

    yield line("variated-manifest", version=1) + line("stream", name="bench", **address, **state)
    for first in range(0, draws, _SHORT):
        yield b"".join(map(draw, range(first, first + _SHORT)))
    yield line("end", streams=1, draws=draws)


def _transfer(label: str, server: Server, method: str, content: Iterator[bytes] | None = None) -> None:
    began = time.monotonic()
    with watching(server) as cost:
        reply = fetch(server.http, method, "/v1/manifest", content=content, timeout=600)
    require(reply.is_success, f"The {label} failed with {reply.status_code}.")
    print(f"A million draws, {label}: {time.monotonic() - began:.0f} s, {cost.added_megabytes:.0f} MiB added")


def _microseconds(url: str, body: object = None) -> float:
    return load(url, body).each


def _compare(long: Server, short: Server, bare: Server) -> None:
    short.http.post("/v1/manifest", content=_manifest(_SHORT)).raise_for_status()
    _transfer("import", long, "POST", _manifest(_LONG))
    _transfer("export", long, "GET")
    print("| Request | Long ledger, µs | Short ledger, µs | Ratio |\n|---|---|---|---|")
    requests = {
        "Replay": ("/draws/{}", None),
        "Page of 100": ("/draws?after={}", None),
        "Draw": ("/variates", _ORDER),
    }
    for label, (route, body) in requests.items():
        urls = [at.url + _STREAM + route.format(size // 2) for at, size in ((long, _LONG), (short, _SHORT))]
        on_long, on_short = best(*(partial(_microseconds, url, body) for url in urls), rounds=4)
        print(f"| {label} | {on_long:.0f} | {on_short:.0f} | {on_long / on_short:.2f} |")
    draw = partial(_microseconds, f"{long.url}{_STREAM}/variates", _ORDER)
    ours, empty = best(draw, partial(_microseconds, f"{bare.url}/healthz"), rounds=4)
    print(f"Draws run at {empty / ours:.2f} of the rate of an empty FastAPI route.")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--postgres", action="store_true")
    on_postgres = parser.parse_args().postgres
    with ExitStack() as stack:
        cluster = stack.enter_context(Cluster()) if on_postgres else None

        def server() -> Server:
            settings = {"database_url": cluster.new_database()} if cluster else {}
            return stack.enter_context(Server(stack.enter_context(tempfile.TemporaryDirectory()), **settings))

        _compare(server(), server(), stack.enter_context(baseline()))


if __name__ == "__main__":
    main()
