"""Tails and inverse of beta and gamma variables, each with its own shapes, on `incomplete_beta`'s scale t."""

import numpy as np

from variated.kernels.arrays import Floats
from variated.kernels.compiler import inline, lazy_kernel
from variated.kernels.inline.elementary import exp, log, log1p
from variated.kernels.inline.incomplete_beta import log_peak, place, tails

_MOST_STEPS = 100
# Halley's method cubes the error, so a step this small leaves none.
_LAST_STEP = 1e-5
# A tail this much smaller than what it was subtracted from has lost too many digits.
_MOST_CANCELLED = 64.0


@lazy_kernel("void(f8[::1], f8[::1], f8[::1], f8[::1], f8[::1])")
def beta_tails(a: Floats, b: Floats, t: Floats, below: Floats, above: Floats) -> None:
    """Both are NaN where one cannot be given to full relative accuracy."""
    for i in range(t.size):
        if abs(t[i]) == np.inf:
            below[i], above[i] = (1.0, 0.0) if t[i] > 0.0 else (0.0, 1.0)
            continue
        lower, upper, _, direct = tails(a[i], b[i], log_peak(a[i], b[i]), t[i])
        accurate = direct <= _MOST_CANCELLED * min(lower, upper)
        below[i], above[i] = (lower, upper) if accurate else (np.nan, np.nan)


@inline
def _lower_bound(a: float, b: float, peak: float, log_level: float) -> tuple[float, float]:
    """The t at which the lower tail's asymptote has this level, and about how far above it the inverse is."""
    t = (log_level + log(a) - peak - (a + b) * log1p(a / b)) / a
    return t, (a + b) / (a + 1.0) * (a / b) * exp(t)


@inline
def _start(
    a: float, b: float, peak: float, below: float, above: float, z: float
) -> tuple[float, float, float]:
    """A bracket and a guess, for a ≤ b."""
    log_below = log(below) if below < 0.5 else log1p(-above)
    log_above = log(above) if above < 0.5 else log1p(-below)
    low, low_gap = _lower_bound(a, b, peak, log_below)
    high, high_gap = _lower_bound(b, a, peak, log_above)
    high = -high
    if min(low_gap, high_gap) < 0.4:
        guess = low + low_gap if low_gap <= high_gap else high - high_gap
    else:
        # Cornish and Fisher's expansion.
        variance = 1.0 / a + 1.0 / b
        eta, skew = z * np.sqrt(variance), (b - a) / (a + b)
        guess = eta - skew * (eta * eta + 2.0 * variance) / (6.0 + abs(eta))
    # The margins cover the bounds' own rounding.
    return low - 1.0 - 1e-9 * abs(low), min(max(guess, low), high), high + 1.0 + 1e-9 * abs(high)


@inline
def _solve(a: float, b: float, below: float, above: float, z: float) -> float:
    """Halley's method on the logarithm of the smaller tail, which is concave, within a shrinking bracket."""
    peak = log_peak(a, b)
    low, t, high = _start(a, b, peak, below, above, z)
    level, sign = (below, 1.0) if below <= above else (above, -1.0)
    for _ in range(_MOST_STEPS):
        lower, upper, density, direct = tails(a, b, peak, t)
        tail = lower if sign > 0.0 else upper
        if not tail >= 0.0:
            break
        if abs(tail - level) <= 4e-15 * direct and direct > _MOST_CANCELLED * tail:
            return t
        low, high = (t, high) if sign * (tail - level) < 0.0 else (low, t)
        x, y, slope = place(a, b, t)
        miss, rate = log(level / tail), sign * density / tail
        step = miss / rate
        bend = 0.5 * step * (slope - rate)
        step /= 1.0 + min(max(bend, -0.5), 1.0)
        stiffness = abs(slope) + abs(rate) + np.sqrt((a + b) * x * y)
        if abs(step) * stiffness < _LAST_STEP and (abs(step) < 1e-3 or abs(miss) < 1e-13):
            return t + step
        # Far up a gamma's tail, the logarithm falls as e^t and not as t.
        if sign < 0.0 and miss < -1.0 and x < 0.5:
            step = min(step, log1p(miss / rate))
        t = t + step if low < t + step < high else 0.5 * (low + high)
        if not low < t < high:
            return t
    return np.nan


@lazy_kernel("void(f8[::1], f8[::1], f8[::1], f8[::1], f8[::1])")
def beta_inverse(a: Floats, b: Floats, below: Floats, above: Floats, z: Floats) -> None:
    """Overwrites z, the normal quantile of `below`, with the t that has these tails; NaN if none is found."""
    for i in range(z.size):
        sign = 1.0 if a[i] <= b[i] else -1.0
        first, second = (below[i], above[i]) if sign > 0.0 else (above[i], below[i])
        t = _solve(min(a[i], b[i]), max(a[i], b[i]), first, second, sign * z[i])
        z[i] = sign * t if min(first, second) > 0.0 else np.nan
