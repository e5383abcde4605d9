"""The exact first point at which a rising function reaches zero, in a bounded number of steps."""

from collections.abc import Callable

import numpy as np

from variated.kernels.arrays import Floats
from variated.laws.law import LARGEST, Law
from variated.laws.numerics.intervals import from_ordinals, ordinals


def _neighbour(x: Floats, direction: float, integer: bool) -> Floats:
    adjacent = np.nextafter(x, direction * np.inf)
    return np.where(abs(x) < 2**53, x + direction, adjacent) if integer else adjacent


def first_point(
    law: Law, excess: Callable[[Floats, Floats], Floats], p: Floats, strict: bool, hints: list[Floats]
) -> Floats:
    """The least x in the law's range with excess(x, p) > 0, or ≥ 0 if not `strict`.

    The hints are tried first. Then false position (the Illinois variant) does most of the work, and every
    third step halves the number of doubles in the bracket, which ends the search within 200 steps.
    """
    bounds = np.empty((2, p.size))
    bounds[0] = _neighbour(np.array([law.low]), -1.0, law.integer)
    bounds[1] = law.high
    excesses = np.full((2, p.size), np.nan)
    last_moved = np.full(p.size, -1)
    active = np.arange(p.size)
    step = 0
    while True:
        low, high = bounds[:, active]
        first, last = _neighbour(low, 1.0, law.integer), _neighbour(high, -1.0, law.integer)
        open_still = first <= last
        active = active[open_still]
        if not active.size:
            # Only a search that never left the lowest double can have its answer beyond it.
            return np.where(bounds[1] == -LARGEST, -np.inf, bounds[1])
        low, high, first, last = low[open_still], high[open_still], first[open_still], last[open_still]
        if step < len(hints):
            x = hints[step][active]
        else:
            short, over = excesses[:, active]
            share = short / (short - over) if step % 3 else np.nan
            x = low + (high - low) * share
        middle = from_ordinals((ordinals(low) >> 1) + (ordinals(high) >> 1))
        x = np.where(np.isfinite(x), x, middle)
        x = np.clip(np.floor(x) if law.integer else x, first, last)
        value = excess(x, p[active])
        moved = (value > 0.0 if strict else value >= 0.0).astype(np.int64)
        bounds[moved, active], excesses[moved, active] = x, value
        excesses[1 - moved, active] *= np.where(last_moved[active] == moved, 0.5, 1.0)
        last_moved[active] = moved
        step += 1
