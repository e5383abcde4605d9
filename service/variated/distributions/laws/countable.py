"""What discrete laws share: inversion from an indexed table of their own cdf."""

import numpy as np

from variated.distributions.law import IDF, ISF, Inverter, Law, Side
from variated.distributions.numerics.search import first_point
from variated.kernels.arrays import Floats, floats
from variated.kernels.guide import StepTable
from variated.kernels.inverse import NEGLIGIBLE_TAIL

_LARGEST_TABLE = 1 << 21


def whole_numbers(low: float, high: float, limit: int) -> Floats | None:
    first, last = np.ceil(low), np.floor(high)
    if not last - first < limit:
        return None
    numbers: Floats = first + np.arange(max(last - first + 1.0, 0.0))
    return numbers


def discrete_inverter(law: Law) -> Inverter:
    """Too many likely values for a table are searched for one by one, with the same result."""
    tail = floats(NEGLIGIBLE_TAIL)
    likely = law.support_between(law.inverse(tail, IDF)[0], law.inverse(tail, ISF)[0], _LARGEST_TABLE)
    if likely is None:
        return law.idf
    # Only u = 0 and u = 1 reach the two values added at the ends.
    cdf = np.concatenate([[5e-324], law.cdf(likely), [1.0]])
    return StepTable(np.concatenate([[law.low], likely, [law.high]]), np.maximum.accumulate(cdf))


def invert_near(law: Law, p: Floats, side: Side, guess: Floats) -> Floats:
    """The exact inverse of a law on whole numbers, from a guess that rounding may have put one off."""

    def excess(x: Floats, level: Floats) -> Floats:
        return level - law.sf(x) if side.upper else law.cdf(x) - level

    return first_point(law, excess, p, side.strict, [guess, guess - 1.0, guess + 1.0, guess - 2.0])
