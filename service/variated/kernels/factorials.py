"""Logarithms of Poisson and binomial terms for real arguments, without cancellation (Loader, 2000)."""

import numpy as np

from variated.kernels.arrays import Floats
from variated.kernels.compiler import kernel
from variated.kernels.inline import elementary
from variated.kernels.portable import Elementwise, exp_excess, log, log1p, log_ratio

_LOG_TWO_PI = 1.8378770664093456


@Elementwise
@kernel("void(f8[::1])")
def _stirling_error(x: Floats) -> None:
    """ln x! less Stirling's formula, for x > 0."""
    for i in range(x.size):
        y, shed = x[i], 0.0
        while 0.0 < y < 16.0:
            shed += (y + 0.5) * elementary.log1p(1.0 / y) - 1.0
            y += 1.0
        z = 1.0 / (y * y)
        x[i] = shed + (1 / 12 - z * (1 / 360 - z * (1 / 1260 - z * (1 / 1680 - z / 1188)))) / y


def _deviance(x: Floats, expected: float | Floats, surplus: Floats) -> Floats:
    """x·ln(x/expected) + expected − x, given x − expected on its own so that nothing is lost in it."""
    near = x * exp_excess(log1p(-surplus / x))
    return np.where(abs(surplus) < 0.5 * x, near, x * log_ratio(x, expected) - surplus)


def log_poisson_term(k: Floats, mean: float | Floats) -> Floats:
    """ln(mean^k·e^−mean / k!)."""
    with np.errstate(all="ignore"):
        term = -_deviance(k, mean, k - mean) - _stirling_error(k) - 0.5 * (_LOG_TWO_PI + log(k))
    return np.where(k == 0.0, -mean, term)


def log_binomial_term(hits: float | Floats, misses: float | Floats, p: float, q: float) -> Floats:
    """ln(C(hits + misses, hits)·p^hits·q^misses), where q = 1 − p and both are positive."""
    x, y = np.broadcast_arrays(np.atleast_1d(hits), np.atleast_1d(misses))
    trials = x + y
    log_p, log_q = (log(p), log1p(-p)) if p < q else (log1p(-q), log(q))
    with np.errstate(all="ignore"):
        surplus = x * q - y * p
        term = _stirling_error(trials) - _stirling_error(x) - _stirling_error(y)
        term -= _deviance(x, trials * p, surplus) + _deviance(y, trials * q, -surplus)
        term += 0.5 * (log(1.0 / x + 1.0 / y) - _LOG_TWO_PI)
    logs: Floats = np.where(x == 0.0, y * log_q, np.where(y == 0.0, x * log_p, term))
    return logs
