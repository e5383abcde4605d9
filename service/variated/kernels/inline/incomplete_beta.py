"""Both tails of a beta variable B with shapes a and b, in a bounded number of steps whatever the shapes.

The argument is t = ln(B/(1 − B)) − ln(a/b), whose density is log-concave with its peak at 0. With b = GAMMA,
t is ln(G/a) for a gamma variable G. The continued fraction is DiDonato and Morris's (ACM TOMS 18, 1992).
"""

import numpy as np

from variated.kernels.compiler import inline
from variated.kernels.inline.elementary import exp, exp_excess, expm1, log, log1p

GAMMA = 1e60
_LOG_TWO_PI = 1.8378770664093456
_STIRLING = (1 / 12, -1 / 360, 1 / 1260, -1 / 1680, 1 / 1188, -691 / 360360, 1 / 156)
# Near the peak the fraction takes ever more terms as the shapes grow, so there quadrature does the work.
_LARGE_SHAPE, _CENTRE_IN_SDS = 200.0, 4.0
_MOST_TERMS = 500
# The 16-point Gauss–Legendre rule on [−1, 1].
# fmt: off
_NODES = np.outer([-1.0, 1.0], [
    0.09501250983763744, 0.2816035507792589, 0.45801677765722737, 0.6178762444026438,
    0.755404408355003, 0.8656312023878318, 0.9445750230732326, 0.9894009349916499,
]).ravel()
_WEIGHTS = np.tile([
    0.1894506104550685, 0.18260341504492358, 0.16915651939500254, 0.14959598881657674,
    0.12462897125553388, 0.09515851168249279, 0.062253523938647894, 0.027152459411754096,
], 2)
# fmt: on


@inline
def log_gamma_peak(a: float) -> float:
    """ln(a^a·e^−a/Γ(a)): Stirling's series, ten steps up if a is small. It has no branch, and vectorises."""
    y = a + 10.0 if a < 10.0 else a
    z, c = 1.0 / (y * y), _STIRLING
    series = (c[0] + z * (c[1] + z * (c[2] + z * (c[3] + z * (c[4] + z * (c[5] + z * c[6])))))) / y
    rising, power = 1.0, 1.0
    for step in range(10):
        rising, power = rising * (a + step), power * y
    steps = a * log(a / y) + 10.0
    return (0.5 * (log(y) - _LOG_TWO_PI) - series) + (steps + log(rising / power) if a < 10.0 else 0.0)


@inline
def log_peak(a: float, b: float) -> float:
    """ln of the density of t at 0."""
    lesser, greater = min(a, b), max(a, b)
    return log_gamma_peak(lesser) + (log_gamma_peak(greater) - log_gamma_peak(a + b))


@inline
def _fall(a: float, b: float, t: float) -> float:
    """How far the log-density at t lies below its peak."""
    p, q = a / (a + b), b / (a + b)
    logs = log1p(q * exp_excess(-p * t) + p * exp_excess(q * t))
    if logs == np.inf:
        logs = q * t + log(p) if t > 0.0 else log(q) - p * t
    return (a + b) * logs


@inline
def _fraction(a: float, b: float, x: float, y: float, slope: float) -> float:
    """The lower tail over the density, summed by Steed's method."""
    below = (a + 1.0) / (a * (slope + 1.0))
    term = total = below
    for n in range(1, _MOST_TERMS):
        odd = 1.0 / (a + (2 * n - 1))
        shared = n * (b - n) * x * odd
        top = (a + (n - 1)) * odd * ((a + b) + (n - 1)) * x * shared
        bottom = n + shared + (a + n) / (a + (2 * n + 1)) * (slope + 1.0 + n * (1.0 + y))
        following = 1.0 / (bottom + top * below)
        term *= -top * below * following
        total, below = total + term, following
        if abs(term) <= 1e-16 * total:
            return total
    return np.nan


@inline
def place(a: float, b: float, t: float) -> tuple[float, float, float]:
    """B, 1 − B, and the slope of the log-density."""
    near, far = (a, b) if t <= 0.0 else (b, a)
    shrunk = near * exp(-abs(t))
    x, y = shrunk / (far + shrunk), far / (far + shrunk)
    slope = -near * y * expm1(-abs(t))
    return (x, y, slope) if t <= 0.0 else (y, x, -slope)


@inline
def tails(a: float, b: float, peak: float, t: float) -> tuple[float, float, float, float]:
    """The lower tail, the upper tail, the density, and the one of the tails that was not got by subtraction.

    `peak` is `log_peak(a, b)`, and t is finite.
    """
    spread = np.sqrt(1.0 / a + 1.0 / b)
    central = min(a, b) > _LARGE_SHAPE and abs(t) < _CENTRE_IN_SDS * spread
    edge = np.copysign(_CENTRE_IN_SDS * spread, t) if central else t
    x, y, slope = place(a, b, edge)
    is_lower = slope + 1.0 > 2.0 * x
    density = exp(peak - _fall(a, b, edge))
    first, second, x, y, slope = (a, b, x, y, slope) if is_lower else (b, a, y, x, -slope)
    direct = density * _fraction(first, second, x, y, slope) if density > 0.0 else 0.0
    if central:
        middle, half, area = 0.5 * (t + edge), 0.5 * abs(t - edge), 0.0
        for node in range(_NODES.size):
            area += _WEIGHTS[node] * exp(peak - _fall(a, b, middle + half * _NODES[node]))
        direct, density = direct + half * area, exp(peak - _fall(a, b, t))
    direct = 1.0 if direct > 1.0 else direct
    return (direct, 1.0 - direct, density, direct) if is_lower else (1.0 - direct, direct, density, direct)
