"""Finds the step that values were rounded to."""

import math

import numpy as np

from variated.kernels.arrays import Floats

_MOST_DIGITS = 13


def resolution_of(values: Floats, tied: bool) -> float:
    """Of rising, distinct values; 0 if they show no rounding. Without ties, only decimals are believed."""
    if values.size < 2:
        return 0.0
    decimal, even = _decimal_step(values), _even_step(values) if tied else 0.0
    return even if even > 1.5 * decimal else decimal


def _decimal_step(values: Floats) -> float:
    """A whole number of units in some decimal place, such as 0.01, 0.25 or 50."""
    coarsest = max(math.floor(math.log10(values[-1] - values[0])), -280)
    finest = max(math.floor(math.log10(abs(values).max())) - _MOST_DIGITS, -290)
    for place in range(coarsest, finest, -1):
        units = values / float(f"1e{place}")
        whole = np.rint(units)
        # A difference of two readings is off by more than its last bit.
        if (abs(units - whole) <= np.minimum(1e-8 * abs(units), 1e-5) + 4e-16 * abs(units)).all():
            common = int(np.gcd.reduce(whole.astype(np.int64)))
            # A few numbers often share a factor by chance.
            return float(f"{common if values.size * math.log10(common) > 2.0 else 1}e{place}")
    return 0.0


def _even_step(values: Floats) -> float:
    """Any other step, such as seconds written as minutes to three decimals."""
    gaps = np.diff(values)
    gaps = gaps[gaps > 1e-6 * np.median(gaps)]
    single = gaps[gaps < 1.25 * gaps.min()]
    if single.size < 3:
        return 0.0
    step = gaps.sum() / np.rint(gaps / single.mean()).sum()
    units = (values - values[0]) / step
    return float(step) if (abs(units - np.rint(units)) < 0.1).all() else 0.0
