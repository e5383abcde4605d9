"""Small requests: their rate, their latency, and the first one for a new law."""

import http.client
import itertools
import subprocess
import tempfile
import time
from collections.abc import Iterator
from statistics import median

from benchmarks.speed import peers
from benchmarks.speed.laws import EXPONENTIAL, GAMMA
from benchmarks.speed.table import Row
from benchmarks.speed.timing import best, timed
from benchmarks.speed.wire import CURL, baseline, load, service
from tests.support.server import Server

_ORDER = {"distribution": {"name": "exponential", "mean": 1}, "count": 100}
_SMALL = EXPONENTIAL.path(100)


def requests() -> Iterator[Row]:
    with service() as server, baseline() as bare:
        server.http.put("/v1/streams/bench", json={"seed": 1}).raise_for_status()
        get, post, registered, empty = best(
            lambda: load(server.url + _SMALL).each,
            lambda: load(f"{server.url}/v1/variates", {**_ORDER, "seed": 1}).each,
            lambda: load(f"{server.url}/v1/streams/bench/variates", _ORDER).each,
            lambda: load(f"{bare.url}/healthz").each,
            rounds=10,
        )
    yield Row("100 values by GET", "Empty FastAPI route", get, empty, "µs", 0.4)
    yield Row("100 values by POST", "Empty FastAPI route", post, empty, "µs", 0.4)
    yield Row("100 values from a registered stream", "Empty FastAPI route", registered, empty, "µs", 0.2)


def setup() -> Iterator[Row]:
    shapes = (2.5 + step / 1024 for step in itertools.count(1))
    with service() as server:
        connection = http.client.HTTPConnection("127.0.0.1", server.port)

        def first_request() -> None:
            connection.request("GET", GAMMA.path(100, shape=next(shapes)))
            reply = connection.getresponse()
            if not reply.read() or reply.status != 200:
                raise RuntimeError(f"The request failed with {reply.status}.")

        ours, in_process, alike, default = best(
            timed(first_request),
            timed(lambda: GAMMA._replace(parameters={"shape": next(shapes), "scale": 1}).ours(100)()),
            timed(lambda: peers.gamma(next(shapes))),
            timed(lambda: peers.gamma(next(shapes), 1e-10)),
            rounds=100,
        )
        connection.close()
    measure = "First request with new gamma parameters"
    yield Row(measure, "UNU.RAN's set-up, same accuracy", ours / 1e6, alike / 1e6, "ms", 2)
    yield Row(measure, "UNU.RAN's set-up, its default 10^−10", ours / 1e6, default / 1e6, "ms")
    yield Row(
        "The same draw in-process", "UNU.RAN's set-up, same accuracy", in_process / 1e6, alike / 1e6, "ms"
    )


def latency() -> Iterator[Row]:
    def p99(server: Server) -> float:
        return load(server.url + _SMALL, connections=1).p99

    def p99_beside(server: Server, suffix: str) -> float:
        with subprocess.Popen([*CURL, server.url + EXPONENTIAL.path(10**9, suffix)]) as curl:
            try:
                busy = p99(server)
                if curl.poll() is not None:
                    raise RuntimeError("The download ended before the small requests did.")
                return busy
            finally:
                curl.terminate()

    with service() as server:
        rounds = [(p99(server), p99_beside(server, ".bin"), p99_beside(server, "")) for _ in range(7)]
    idle, binary, text = (median(column) for column in zip(*rounds, strict=True))
    yield Row("p99 of small requests beside a `.bin` download", "Their idle p99", binary, idle, "µs", 0.1)
    yield Row("p99 of small requests beside a JSON download", "Their idle p99", text, idle, "µs", 0.1)


def workers() -> Iterator[Row]:
    def downloads(server: Server) -> None:
        command = [*CURL, server.url + GAMMA.path(10**7, ".bin")]
        if any([curl.wait() for curl in [subprocess.Popen(command) for _ in range(8)]]):  # noqa: C419
            raise RuntimeError("A download failed.")

    with service(2) as two, service(1) as one:
        while two.log.count("Ready on") < 2:
            time.sleep(0.1)
        small = best(lambda: load(two.url + _SMALL).each, lambda: load(one.url + _SMALL).each, rounds=8)
        bulk = best(
            timed(lambda: downloads(two), 8 * 10**7), timed(lambda: downloads(one), 8 * 10**7), rounds=5
        )
    yield Row("Two workers, 100 values by GET", "One worker", small[0], small[1], "µs")
    yield Row("Two workers, eight `.bin` downloads of gamma", "One worker", bulk[0], bulk[1], "ns")


def start() -> Iterator[Row]:
    def seconds_until_ready(folder: str) -> float:
        began = time.perf_counter()
        with Server(folder, env={"NUMBA_CACHE_DIR": folder}):
            return time.perf_counter() - began

    with tempfile.TemporaryDirectory() as folder:
        first, later = seconds_until_ready(folder), seconds_until_ready(folder)
    yield Row("A later start", "The first, which compiles", later, first, "s")
