"""Small reads of a study's inputs, which clients make by the thousand."""

from collections.abc import Iterator

from benchmarks.speed.laws import EXPONENTIAL
from benchmarks.speed.table import Row
from benchmarks.speed.timing import best
from benchmarks.speed.wire import load, service

_STUDY = {"seed": 1, "inputs": {"x": {"distribution": {"name": "exponential", "mean": 1}}}}


def reads() -> Iterator[Row]:
    with service() as server:
        stored = server.http.put("/v1/studies/bench", json=_STUDY).raise_for_status().json()
        latest = f"{server.url}/v1/studies/bench/inputs/x.bin?count=100"
        cursor = server.http.get(latest).headers["Variated-Cursor"]
        pinned, looked_up, stateless = best(
            lambda: load(f"{latest}&cursor={cursor}&version=1&digest={stored['digest']}").each,
            lambda: load(f"{latest}&cursor={cursor}").each,
            lambda: load(server.url + EXPONENTIAL.path(100, ".bin")).each,
            rounds=6,
        )
    yield Row("100 values from a study, by version and digest", "The stateless GET", pinned, stateless, "µs")
    yield Row("100 values from a study's latest version", "The stateless GET", looked_up, stateless, "µs")
