"""From a rate table and an address to event times, by inverting the cumulative rate."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np

from variated.errors import InvalidInput
from variated.generators import Source
from variated.kernels import portable
from variated.kernels.arrays import Floats, floats
from variated.limits import DEFAULT_LIMITS, Limits
from variated.methods import BLOCK
from variated.methods.draw import Cancelled, check_cost, never, offset_after, stop_if
from variated.sampling.arrivals.recipe import ArrivalsRecipe
from variated.sampling.batch import Batch
from variated.sampling.recipe import check_count
from variated.sampling.warnings import stream_name_warnings

_TABLE = ("rates", "interpolation", "cyclic")
_PROGRESS = ("count", "last_level", "last_time")


@dataclass(slots=True, kw_only=True)
class Arrivals(Batch):
    next: dict[str, Any]
    """Goes on after the last event. It draws an overshooting gap again, so a later `end` continues it."""


def plan_arrivals(
    recipe: ArrivalsRecipe, limits: Limits = DEFAULT_LIMITS, cancelled: Cancelled = never
) -> Arrivals:
    source, address = recipe.locate(recipe.antithetic)
    knots = recipe.knots()
    endless = recipe.cyclic and recipe.end is None and recipe.count is not None
    start, end = recipe.window(knots, endless)
    rate, top = recipe.cumulative_rate(knots, start, end)
    first_level = recipe.last_level or 0.0
    earliest = start if recipe.last_time is None else min(max(recipe.last_time, start), end)
    most = _most_events(recipe.count, top - first_level, limits)

    def levels() -> Iterator[Floats]:
        return _levels(source, first_level, top, most)

    def times_of(some_levels: Floats) -> Floats:
        with np.errstate(over="ignore"):
            return rate.times_of(some_levels).clip(start, end)

    def blocks() -> Iterator[Floats]:
        latest = earliest
        for some_levels in levels():
            # Rounding must never put an event before the one it follows.
            values = np.maximum.accumulate(np.maximum(times_of(some_levels), latest))
            latest = float(values[-1])
            yield values

    progress = _given(recipe, _PROGRESS)
    count, last_level, last_time = 0, first_level, earliest
    for some_levels in levels():
        stop_if(cancelled)
        count, last_level = count + some_levels.size, float(some_levels[-1])
        if progress:
            last_time = max(last_time, float(times_of(some_levels).max()))
    if count == most and recipe.count is None:
        raise InvalidInput(
            f"The process passed {most - 1:,} events where {top:.3g} were expected. "
            "Use an earlier end, or the philox generator.",
            "/end",
        )
    complete = {
        "times": recipe.times or knots.tolist(),
        **_given(recipe, _TABLE),
        "start": start,
        **({} if endless else {"end": end}),
        **progress,
        **address,
        "antithetic": recipe.antithetic,
        "revision": recipe.reported_revision(),
    }
    following = complete | {"offset": offset_after(source, count)}
    if progress:
        following |= {"last_level": last_level, "last_time": last_time}
    elif count:
        following["start"] = float(times_of(floats(last_level))[0])
    next_offset = offset_after(source, count + (count != recipe.count))
    warnings = source.warnings(next_offset) + stream_name_warnings(recipe.stream_name)
    return Arrivals(complete, count, next_offset, warnings, False, False, blocks, next=following)


def _given(recipe: ArrivalsRecipe, fields: tuple[str, ...]) -> dict[str, Any]:
    return {field: value for field in fields if (value := getattr(recipe, field)) is not None}


def _most_events(count: int | None, expected: float, limits: Limits) -> int:
    """Where to stop: at `count`, or else at a number of events that is refused."""
    if count is not None:
        check_count(count, limits)
        check_cost(count, limits.max_uniforms)
        return count
    most = min(limits.max_values, limits.max_uniforms - 1)
    if not expected <= most:
        problem = f"About {expected:.3g} events are expected and the limit is {most:,}. Use an earlier end."
        raise InvalidInput(problem, "/end")
    # A generator stuck on tiny uniforms would otherwise crawl all the way to the limit.
    return int(min(most, 64 * max(expected, 0.0) + 4096)) + 1


def _levels(source: Source, level: float, top: float, most: int) -> Iterator[Floats]:
    """At most so many events of a process of rate 1, from `level` and before `top`. No block is empty."""
    read = source.open()
    while level < top and most:
        size = int(min(BLOCK, most, top - level + 4 * math.sqrt(top - level) + 64))
        levels = portable.running_total(portable.standard_exponential(read(size)), level)
        level, most = float(levels[-1]), most - size
        if levels[0] < top:
            yield levels[: levels.searchsorted(top)]
