"""The shapes that give a coefficient of variation, where no formula does."""

import math

from variated.kernels.arrays import Floats
from variated.kernels.compiler import inline, kernel
from variated.kernels.inline import elementary
from variated.kernels.portable import Elementwise

# Stirling's series, in 1/z, 1/z³…, is good to the last bit from this point on.
_START = 17
_STIRLING = (1 / 12, -1 / 360, 1 / 1260, -1 / 1680, 1 / 1188)


@inline
def _log_gamma_ratio(x: float) -> float:
    """ln(Γ(1 + 2x) / Γ(1 + x)²), in terms that are each of order x², so that nothing cancels near 0."""
    excess = 0.0
    for k in range(1, _START):
        term = x * x / (k * (k + 2.0 * x))
        excess += term + excess * term
    # What is left is the second difference of ln Γ about z, with step x.
    z = _START + x
    r = x / z
    rest = (z - 0.5) * elementary.log1p(-r * r) + x * elementary.log1p(2.0 * x / _START)
    # (1 + r)^−m + (1 − r)^−m − 2 for an even m and the next odd one, by recurrence.
    q, power = 1.0 / (1.0 - r * r), z
    even, odd = 0.0, 2.0 * r * r * q
    for coefficient in _STIRLING:
        rest += coefficient * odd / power
        even = q * (2.0 * odd - even + 2.0 * r * r)
        odd = q * (2.0 * even - odd + 2.0 * r * r)
        power *= z * z
    return elementary.log1p(excess) + rest


@Elementwise
@kernel("void(f8[::1])")
def weibull_shape(variation: Floats) -> None:
    """Solves Γ(1 + 2/shape) / Γ(1 + 1/shape)² = 1 + variation² by the secant method."""
    for i in range(variation.size):
        target = elementary.log1p(variation[i] * variation[i])
        before = math.sqrt(6.0 * target) / math.pi
        x, miss_before = 1.01 * before + 0.5 * target, _log_gamma_ratio(before) - target
        for _ in range(20):
            miss = _log_gamma_ratio(x) - target
            step = miss * ((x - before) / (miss - miss_before))
            # The error left after a step is about the product of the last two.
            left = abs(step) * min(abs(x - before) / x, 1e-3)
            before, miss_before, x = x, miss, x - step
            if not left > 1e-17 * x:
                break
        variation[i] = 1.0 / x


@Elementwise
@kernel("void(f8[::1])")
def log_factorial(x: Floats) -> None:
    """ln Γ(1 + x) for 0 ≤ x ≤ 1e18, with an error that shrinks with x."""
    for i in range(x.size):
        excess, z = 0.0, _START + x[i]
        for k in range(1, _START):
            excess += x[i] / k * (1.0 + excess)
        rest, at_z, at_start = 0.0, z, float(_START)
        for coefficient in _STIRLING:
            rest += coefficient * (1.0 / at_z - 1.0 / at_start)
            at_z, at_start = at_z * z * z, at_start * _START * _START
        rest += (z - 0.5) * elementary.log1p(x[i] / _START) + x[i] * (elementary.log(float(_START)) - 1.0)
        x[i] = rest - elementary.log1p(excess)


@Elementwise
@kernel("void(f8[::1])")
def loglogistic_shape(variation: Floats) -> None:
    """Solves tan(b)/b = 1 + variation² for b = π/shape.

    As a series in b², sin(b)/b − (1 + variation²)·cos(b) rises and is concave, so Newton's method is safe.
    """
    for i in range(variation.size):
        target, square = variation[i] * variation[i], 0.0
        for _ in range(7):
            miss, slope, term = -target, 0.0, 0.5
            for n in range(1, 13):
                part = term * (2.0 * n / (2.0 * n + 1.0) + target)
                miss, slope = miss + part * square, slope + part * n
                term *= -square / ((2.0 * n + 1.0) * (2.0 * n + 2.0))
            square -= miss / slope
        variation[i] = math.pi / math.sqrt(square)
