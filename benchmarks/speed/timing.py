"""Timing rivals in turn, so that a busy moment on the machine falls on all of them."""

import time
from collections.abc import Callable
from typing import Any

Trial = Callable[[], float]
"""Runs once and returns its cost."""


def best(*trials: Trial, rounds: int) -> list[float]:
    """Each trial's lowest cost: other work on the machine can only add to it."""
    costs = [[trial() for trial in trials] for _ in range(rounds)]
    return [min(column) for column in zip(*costs, strict=True)]


def timed(work: Callable[[], Any], values: int = 1) -> Trial:
    """Nanoseconds a value."""

    def trial() -> float:
        began = time.perf_counter_ns()
        work()
        return (time.perf_counter_ns() - began) / values

    return trial
