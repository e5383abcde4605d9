"""What discrete laws share: inversion from an indexed table of their own cdf."""

from collections.abc import Callable, Sequence
from itertools import pairwise

import numpy as np

from variated.kernels.arrays import Floats
from variated.kernels.guide import StepTable
from variated.kernels.masses import from_weights
from variated.laws.law import Bracket, Inverter, Law, Side, quietly
from variated.laws.numerics.search import first_point

_LARGEST_TABLE = 1 << 21


def whole_numbers(low: float, high: float, limit: int) -> Floats | None:
    first, last = np.ceil(low), np.floor(high)
    if not last - first < limit:
        return None
    numbers: Floats = first + np.arange(max(last - first + 1.0, 0.0))
    return numbers


def joint_values(laws: Sequence[Law], values_of: Callable[[Law], Floats | None], limit: int) -> Floats | None:
    """The rising values of all the laws together; None if they are more than `limit`."""
    found = [np.empty(0)]
    unmerged = 0
    for place, law in enumerate(laws, 1):
        more = values_of(law)
        if more is None:
            return None
        found.append(more)
        unmerged += more.size
        if unmerged > limit or place == len(laws):
            # A stable sort merges runs that are already in order.
            values = np.sort(np.concatenate(found), kind="stable")
            found, unmerged = [values[np.diff(values, prepend=-np.inf) > 0.0]], 0
            if found[0].size > limit:
                return None
    return found[0]


def bracket_in_turn(laws: Sequence[Law], weights: Floats) -> Bracket | None:
    """For a mixture whose components follow one another without overlap."""
    if any(law.high >= following.low for law, following in pairwise(laws)):
        return None
    brackets = [own for law in laws if (own := law.bracket())]
    if len(brackets) < len(laws):
        return None
    mass, below, _ = from_weights(weights)
    component_of = StepTable(np.arange(float(len(laws))), below[1:])

    @quietly
    def bracket(u: Floats, lean: float) -> Floats:
        u = np.clip(u + 1e-15 * lean, 0.0, 1.0)
        chosen = component_of(u.copy())
        for place, within in enumerate(brackets):
            here = chosen == place
            u[here] = within((u[here] - below[place]) / max(mass[place], 5e-324), lean)
        return u

    return bracket


def _searching_inverter(law: Law) -> Inverter:
    bracket = law.bracket()
    if bracket is None:
        return law.idf

    def invert(u: Floats) -> Floats:
        x = bracket(u, -1.0)
        if (unsettled := x != bracket(u, 1.0)).any():
            x[unsettled] = law.idf(u[unsettled])
        return x

    return invert


def discrete_inverter(law: Law) -> Inverter:
    """A table of the likely values or, if they are too many, a search with the same result."""
    likely = law.atoms(_LARGEST_TABLE)
    if likely is None:
        return _searching_inverter(law)
    # Only u = 0 and u = 1 reach the two values added at the ends.
    cdf = np.concatenate([[5e-324], law.cdf(likely), [1.0]])
    return StepTable(np.concatenate([[law.low], likely, [law.high]]), np.maximum.accumulate(cdf))


def invert_near(law: Law, p: Floats, side: Side, guess: Floats) -> Floats:
    """The exact inverse of a law on whole numbers, from a guess that rounding may have put one off."""

    def excess(x: Floats, level: Floats) -> Floats:
        return level - law.sf(x) if side.upper else law.cdf(x) - level

    return first_point(law, excess, p, side.strict, [guess, guess - 1.0, guess + 1.0, guess - 2.0])
