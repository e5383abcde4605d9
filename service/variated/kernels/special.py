"""Portable logarithms of the normal cdf and of Poisson-weighted Bessel functions."""

from fractions import Fraction

import numpy as np

from variated.kernels.arrays import Floats, floats
from variated.kernels.compiler import kernel
from variated.kernels.factorials import log_poisson_term
from variated.kernels.inline import elementary
from variated.kernels.portable import Elementwise, exp_excess, log, log1p

_LOG_ROOT_TWO_PI = 0.9189385332046728
# From this √(order² + argument²) on, twelve terms of Debye's expansion are good to the last bit.
_DEBYE_START, _DEBYE_TERMS = 50.0, 12


@Elementwise
@kernel("void(f8[::1])")
def log_normal_cdf(x: Floats) -> None:
    """ln Φ(x): by a series near 0, and by Laplace's continued fraction in the tails."""
    for i in range(x.size):
        z, size = x[i], abs(x[i])
        log_density = -0.5 * z * z - _LOG_ROOT_TWO_PI
        if size > 1.0:
            fraction = size
            for n in range(int(12.0 + 450.0 / (z * z)), 0, -1):
                fraction = size + n / fraction
            log_tail = log_density - elementary.log(fraction)
            x[i] = log_tail if z < 0.0 else elementary.log1p(-elementary.exp(log_tail))
        else:
            series = 1.0
            for n in range(35, 1, -2):
                series = 1.0 + series * z * z / n
            x[i] = elementary.log(0.5 + elementary.exp(log_density) * z * series)


def _debye_coefficients() -> Floats:
    """Row k holds u_k(p)/p^k in rising powers of p², by the recurrence in DLMF 10.41.9."""
    rows = [[Fraction(1)] + [Fraction(0)] * _DEBYE_TERMS]
    for k in range(_DEBYE_TERMS):
        row = [Fraction(0)] * (_DEBYE_TERMS + 1)
        for place, coefficient in enumerate(rows[-1][: k + 1]):
            power = k + 2 * place
            row[place] += coefficient * (Fraction(power, 2) + Fraction(1, 8 * (power + 1)))
            row[place + 1] -= coefficient * (Fraction(power, 2) + Fraction(5, 8 * (power + 3)))
        rows.append(row)
    return floats([[float(coefficient) for coefficient in row] for row in rows])


_DEBYE = _debye_coefficients()


@kernel("void(f8[::1], f8[::1], f8[:, ::1])")
def _debye_sum(p: Floats, radius: Floats, coefficients: Floats) -> None:
    """Overwrites p with Σ u_k(p)/order^k from k = 1, where order = p·radius."""
    for i in range(p.size):
        total = 0.0
        for k in range(coefficients.shape[0] - 1, 0, -1):
            polynomial = 0.0
            for place in range(k, -1, -1):
                polynomial = polynomial * (p[i] * p[i]) + coefficients[k, place]
            total = (total + polynomial) / radius[i]
        p[i] = total


@kernel("void(f8[::1], f8[::1])")
def _power_sum(product: Floats, shape: Floats) -> None:
    """Overwrites product with Σ product^j·Γ(shape + 1) / (j!·Γ(shape + j))."""
    for i in range(product.size):
        total, term, j = shape[i], product[i], 1.0
        while term > 1e-18 * total:
            total += term
            term *= product[i] / ((j + 1.0) * (shape[i] + j))
            j += 1.0
        product[i] = total


def log_poisson_gamma(shape: Floats, a: Floats, b: Floats, log_b: Floats, surplus: Floats) -> Floats:
    """ln(b·Σ_j P(j; a)·P(j + shape − 1; b)), where P(k; mean) is the Poisson term.

    That is e^(−a − b)·b·(b/a)^(order/2)·I_order(2√(ab)) for order = shape − 1. `log_b` goes on where b
    underflows, and `surplus` is order + a − b, given on its own so that nothing is lost in it.
    """
    with np.errstate(all="ignore"):
        order, root = shape - 1.0, np.sqrt(a) * np.sqrt(b)
        unit = np.maximum(np.maximum(abs(order), root), 1.0)
        radius = unit * np.sqrt(np.square(order / unit) + 4.0 * np.square(root / unit))
        logs = np.full(b.size, -np.inf)
        if (near := radius < _DEBYE_START).any():
            logs[near] = _by_series(shape[near], a[near], b[near], log_b[near])
        if (far := ~near & (b < np.inf)).any():
            logs[far] = _by_debye(*(x[far] for x in (order, a, b, log_b, surplus, radius)))
    return logs


def _by_series(shape: Floats, a: Floats, b: Floats, log_b: Floats) -> Floats:
    sums = a * b
    _power_sum(sums, shape)
    # Below 1, b is taken out of the Poisson term, since it may have underflowed.
    first = log_poisson_term(shape, np.maximum(b, 1.0)) + np.where(b < 1.0, shape * log_b + (1.0 - b), 0.0)
    return first + (log(sums) - a)


def _by_debye(order: Floats, a: Floats, b: Floats, log_b: Floats, surplus: Floats, radius: Floats) -> Floats:
    # The sum's largest term is P(j; a)·P(m; b), where m = b·e^s and j = a·e^−s.
    m = 0.5 * radius + 0.5 * order
    j = a * (b / m)
    growth = surplus / (j + b)
    s = log1p(growth)
    deviance = np.where(
        abs(growth) < 0.6,
        m * exp_excess(-s) + j * exp_excess(s),
        order * np.where((growth > 0.0) & (growth < 1e300), s, log(m) - log_b) + ((a - j) + (b - m)),
    )
    correction = order / radius
    _debye_sum(correction, radius, _DEBYE)
    return log1p(correction) + (log_b - 0.5 * log(radius) - _LOG_ROOT_TWO_PI) - deviance
