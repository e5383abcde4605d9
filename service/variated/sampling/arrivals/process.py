"""From a rate table and an address to event times, by inverting the cumulative rate."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Annotated, Any

import numpy as np
from pydantic import AfterValidator, Field

from variated.errors import InvalidInput
from variated.fields import canonical_name
from variated.generators import Source
from variated.kernels import portable
from variated.kernels.arrays import Floats, floats
from variated.limits import DEFAULT_LIMITS, Limits
from variated.methods import BLOCK
from variated.methods.draw import Cancelled, never, offset_after, stop_if
from variated.sampling.address import Address
from variated.sampling.arrivals.rate import CumulativeRate
from variated.sampling.batch import Batch
from variated.sampling.recipe import DrawOptions

_Time = Annotated[float, Field(ge=-1e300, le=1e300)]
_Interpolation = Annotated[
    str, AfterValidator(lambda name: canonical_name("interpolation", name, ("step", "linear")))
]


class ArrivalsRecipe(DrawOptions, Address):
    """A Poisson process whose rate varies, over a window of time."""

    times: list[_Time] = Field(min_length=2, description="Rising times at which the rate is given")
    rates: list[Annotated[float, Field(ge=0)]] = Field(min_length=1, description="Events per unit of time")
    interpolation: _Interpolation = Field(
        "step", description="`step`: rates[i] holds from times[i] to times[i+1]. `linear`: one rate per time"
    )
    cyclic: bool = Field(False, description="Repeat the table for ever")
    start: _Time | None = Field(None, description="Where the window begins; the first time if absent")
    end: _Time | None = Field(None, description="Where the window ends; the last time if absent")


@dataclass(slots=True)
class Arrivals(Batch):
    next: dict[str, Any]
    """Starts at the last event and draws the overshooting gap again, so a later `end` continues it."""


def plan_arrivals(
    recipe: ArrivalsRecipe, limits: Limits = DEFAULT_LIMITS, cancelled: Cancelled = never
) -> Arrivals:
    source, address = recipe.locate(recipe.antithetic)
    times, opening, closing = _pieces(recipe)
    start, end = _window(recipe)
    with np.errstate(all="ignore"):
        rate = CumulativeRate(times, opening, closing, start, recipe.cyclic)
        expected = rate.at(end) if end > start else 0.0
    most = min(limits.max_values, limits.max_uniforms - 1)
    if not expected <= most:
        problem = f"About {expected:.3g} events are expected and the limit is {most:,}. Use an earlier end."
        raise InvalidInput(problem, "/end")
    count, last_level = _count_events(source, expected, most, cancelled)

    def event_times(levels: Floats) -> Floats:
        return rate.times_of(levels).clip(start, end)

    def blocks() -> Iterator[Floats]:
        latest = start
        for levels in _levels(source, expected):
            if levels.size:
                # Rounding must never put an event before the one it follows.
                values = np.maximum.accumulate(np.maximum(event_times(levels), latest))
                latest = float(values[-1])
                yield values

    complete = {
        **recipe.model_dump(include={"times", "rates", "interpolation", "cyclic"}),
        "start": start,
        "end": end,
        **address,
        "antithetic": recipe.antithetic,
        "revision": recipe.revision,
    }
    next_offset = offset_after(source, count + 1)
    resumed = float(event_times(floats(last_level))[0]) if count else start
    following = complete | {"start": resumed, "offset": next_offset - 1}
    return Arrivals(
        complete, count, next_offset, source.warnings(next_offset), False, False, blocks, following
    )


def _pieces(recipe: ArrivalsRecipe) -> tuple[Floats, Floats, Floats]:
    times, rates = floats(recipe.times), floats(recipe.rates)
    falls = np.flatnonzero(times[1:] <= times[:-1])
    if falls.size:
        raise InvalidInput("times must rise strictly. Sort them and drop repeats.", f"/times/{falls[0] + 1}")
    step = recipe.interpolation == "step"
    if rates.size != times.size - step:
        raise InvalidInput(
            f"With {recipe.interpolation} interpolation, {times.size} times need {times.size - step} rates, "
            f"not {rates.size}. step has one rate between each two times, and linear has one at each.",
            "/rates",
        )
    return (times, rates, rates) if step else (times, rates[:-1], rates[1:])


def _window(recipe: ArrivalsRecipe) -> tuple[float, float]:
    first, last = recipe.times[0], recipe.times[-1]
    start = first if recipe.start is None else recipe.start
    end = last if recipe.end is None else recipe.end
    for field, time in (("start", start), ("end", end)):
        if not (recipe.cyclic or first <= time <= last):
            raise InvalidInput(
                f"{field} is {time!r}, but the rate is given only from {first!r} to {last!r}. "
                "Extend times and rates, or set cyclic.",
                f"/{field}",
            )
    if end < start:
        raise InvalidInput(f"end is {end!r}, before the start at {start!r}. Give a later end.", "/end")
    return start, end


def _levels(source: Source, top: float) -> Iterator[Floats]:
    """The events of a process of rate 1 before `top`."""
    read, level = source.open(), 0.0
    size = int(min(BLOCK, top + 4 * math.sqrt(top) + 64))
    while level < top:
        levels = portable.running_total(portable.standard_exponential(read(size)), level)
        level = float(levels[-1])
        yield levels[: levels.searchsorted(top)]


def _count_events(source: Source, top: float, most: int, cancelled: Cancelled) -> tuple[int, float]:
    count, last_level = 0, 0.0
    # A generator stuck on tiny uniforms would otherwise crawl all the way to the limit.
    most = int(min(most, 64 * top + 4096))
    for levels in _levels(source, top):
        stop_if(cancelled)
        if levels.size:
            count, last_level = count + levels.size, float(levels[-1])
        if count > most:
            raise InvalidInput(
                f"The process passed {most:,} events where {top:.3g} were expected. "
                "Use an earlier end, or the philox generator.",
                "/end",
            )
    return count, last_level
