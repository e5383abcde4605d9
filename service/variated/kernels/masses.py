"""Probabilities in double-double arithmetic (Dekker, 1971), so that steps such as 5/16 are exact."""

from typing import NamedTuple

import numpy as np

from variated.kernels.arrays import Floats, floats
from variated.kernels.compiler import inline, kernel

Pair = tuple[float, float]
# The largest weight is scaled to about this, which keeps the low parts of the smallest from underflowing.
_HEADROOM_BITS = 300


@inline
def _sum(a: float, b: float) -> Pair:
    high = a + b
    part = high - a
    return high, (a - (high - part)) + (b - part)


@inline
def _halves(a: float) -> Pair:
    spread = 134217729.0 * a
    high = spread - (spread - a)
    return high, a - high


@inline
def _add(x: Pair, y: Pair) -> Pair:
    high, low = _sum(x[0], y[0])
    return _sum(high, low + (x[1] + y[1]))


@inline
def _multiply(x: Pair, y: Pair) -> Pair:
    high = x[0] * y[0]
    a, b = _halves(x[0])
    c, d = _halves(y[0])
    low = ((a * c - high) + a * d + b * c) + b * d
    return _sum(high, low + (x[0] * y[1] + x[1] * y[0]))


@inline
def _divide(x: Pair, y: Pair) -> Pair:
    first = x[0] / y[0]
    return _sum(first, _add(x, _multiply(y, (-first, 0.0)))[0] / y[0])


@inline
def _product(factors: Floats, k: float) -> Pair:
    result = (1.0, 0.0)
    for j in range(factors.shape[0]):
        result = _multiply(result, _add(_sum(factors[j, 0], factors[j, 2] * k), (factors[j, 1], 0.0)))
    return result


@kernel("void(f8[:, ::1], i8, i8, f8, f8[:, ::1], f8[:, ::1])")
def _walk(weights: Floats, start: int, step: int, first_k: float, over: Floats, under: Floats) -> None:
    weight = (weights[0, start], 0.0)
    i = start + step
    while 0 <= i < weights.shape[1]:
        k = first_k + min(i, i - step)
        weight = _divide(_multiply(weight, _product(over, k)), _product(under, k))
        weights[0, i], weights[1, i] = weight
        i += step


@kernel("void(f8[:, ::1], f8[::1], f8[::1], f8[::1])")
def _normalise(weights: Floats, mass: Floats, below: Floats, above: Floats) -> None:
    size = mass.size
    whole = (0.0, 0.0)
    for i in range(size):
        whole = _add(whole, (weights[0, i], weights[1, i]))
    scale = _divide((1.0, 0.0), whole)
    left = right = (0.0, 0.0)
    for i in range(size):
        j = size - 1 - i
        left = _add(left, (weights[0, i], weights[1, i]))
        right = _add(right, (weights[0, j], weights[1, j]))
        mass[i] = _multiply((weights[0, i], weights[1, i]), scale)[0]
        below[i + 1] = _multiply(left, scale)[0]
        above[j] = _multiply(right, scale)[0]


class Masses(NamedTuple):
    """n probabilities; `below[i]` sums those before i and `above[i]` those from i on, for i from 0 to n."""

    mass: Floats
    below: Floats
    above: Floats


def _masses(weights: Floats) -> Masses:
    size = weights.shape[1]
    masses = Masses(np.empty(size), np.zeros(size + 1), np.zeros(size + 1))
    _normalise(weights, *masses)
    return masses


def from_weights(weights: Floats) -> Masses:
    """Normalise finite non-negative weights that are not all zero."""
    pairs = np.zeros((2, weights.size))
    pairs[0] = np.ldexp(weights, _HEADROOM_BITS - np.frexp(weights.max())[1])
    return _masses(pairs)


class Factor(NamedTuple):
    """first + second + slope·k, summed exactly. The slope is −1, 0 or 1."""

    first: float
    second: float = 0.0
    slope: float = 0.0


class Ratio(NamedTuple):
    """f(k+1)/f(k), as one product of factors over another."""

    over: list[Factor]
    under: list[Factor]


def from_ratio(ratio: Ratio, first: float, peak: float, last: float) -> Masses:
    """The masses on the whole numbers first…last, walking outward from the largest."""
    weights = np.zeros((2, int(last - first) + 1))
    start = int(peak - first)
    weights[0, start] = float(1 << _HEADROOM_BITS)
    over, under = floats(ratio.over), floats(ratio.under)
    _walk(weights, start, 1, first, over, under)
    _walk(weights, start, -1, first, under, over)
    return _masses(weights)
