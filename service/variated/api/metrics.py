"""Prometheus metrics. Labels come from fixed sets: operation ids and statuses, never paths or names."""

import os
from functools import cache

import prometheus_client
from prometheus_client import CollectorRegistry, Counter, Histogram, multiprocess

#: With several workers, `variated serve` points this at a folder where each keeps its counts.
SHARED_FOLDER_VARIABLE = "PROMETHEUS_MULTIPROC_DIR"
MEDIA_TYPE = "text/plain; version=0.0.4"

_REQUESTS = Counter("variated_requests", "Requests ended", ["operation", "status"])
_SECONDS = Histogram(
    "variated_request_seconds",
    "Time from a request's head to the end of its response",
    ["operation"],
    buckets=(0.0005, 0.002, 0.01, 0.05, 0.25, 1, 5, 30, 120),
)
VALUES = Counter("variated_values", "Values in the responses begun")


def record(operation: str, status: int, seconds: float) -> None:
    requests, durations = _series(operation, status)
    requests.inc()
    durations.observe(seconds)


@cache
def _series(operation: str, status: int) -> tuple[Counter, Histogram]:
    return _REQUESTS.labels(operation, status), _SECONDS.labels(operation)


def exposition() -> bytes:
    if SHARED_FOLDER_VARIABLE not in os.environ:
        return prometheus_client.generate_latest()
    everyone = CollectorRegistry()
    multiprocess.MultiProcessCollector(everyone)  # type: ignore[no-untyped-call]
    return prometheus_client.generate_latest(everyone)
