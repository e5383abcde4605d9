"""Portable functions of floats and arrays: the same bits on every CPU, unlike NumPy's and libm's."""

from collections.abc import Callable
from typing import overload

import numpy as np

from variated.kernels.arrays import Floats, floats
from variated.kernels.compiler import kernel
from variated.kernels.inline import elementary
from variated.kernels.normal import normal_quantiles

_IN_PLACE = "void(f8[::1])"


class Elementwise:
    """Calling it gives a new float or array; `in_place` overwrites a contiguous one-dimensional array."""

    def __init__(self, in_place: Callable[[Floats], None]) -> None:
        self.in_place = in_place

    @overload
    def __call__(self, x: float) -> float: ...
    @overload
    def __call__(self, x: Floats) -> Floats: ...
    def __call__(self, x: float | Floats) -> float | Floats:
        result = floats(x)
        self.in_place(result.ravel())
        return result if isinstance(x, np.ndarray) else float(result[0])


@Elementwise
@kernel(_IN_PLACE)
def log(x: Floats) -> None:
    for i in range(x.size):
        x[i] = elementary.log(x[i])


@Elementwise
@kernel(_IN_PLACE)
def log1p(x: Floats) -> None:
    for i in range(x.size):
        x[i] = elementary.log1p(x[i])


@kernel("void(f8[::1], f8)")
def scaled_exp_in_place(x: Floats, scale: float) -> None:
    for i in range(x.size):
        x[i] = elementary.scaled_exp(x[i], scale)


@Elementwise
def exp(x: Floats) -> None:
    scaled_exp_in_place(x, 1.0)


@Elementwise
@kernel(_IN_PLACE)
def expm1(x: Floats) -> None:
    for i in range(x.size):
        x[i] = elementary.expm1(x[i])


@Elementwise
@kernel(_IN_PLACE)
def exp_excess(x: Floats) -> None:
    """e^x − 1 − x."""
    for i in range(x.size):
        x[i] = elementary.exp_excess(x[i])


@Elementwise
@kernel(_IN_PLACE)
def sin_turns(x: Floats) -> None:
    """sin 2πx."""
    for i in range(x.size):
        x[i] = elementary.sin_turns(x[i])


@Elementwise
@kernel(_IN_PLACE)
def cos_turns(x: Floats) -> None:
    """cos 2πx."""
    for i in range(x.size):
        x[i] = elementary.cos_turns(x[i])


@Elementwise
@kernel(_IN_PLACE)
def standard_exponential(u: Floats) -> None:
    """−ln(1−u) for 0 ≤ u < 1."""
    for i in range(u.size):
        u[i] = elementary.standard_exponential(u[i])


normal_quantile = Elementwise(normal_quantiles)


def power(x: Floats, y: float | Floats) -> Floats:
    """x^y for x ≥ 0 and y ≠ 0, as e^(y·ln x): its error is about |y·ln x| ulp."""
    return exp(y * log(x))


def log_ratio(x: Floats, y: float | Floats) -> Floats:
    """ln(x/y), accurate where the ratio is near 1 and where it would overflow or underflow."""
    with np.errstate(all="ignore"):
        ratio = x / y
        result = np.where(abs(ratio - 1.0) < 0.5, log1p((x - y) / y), log(ratio))
        extreme = ~(abs(result) < 700.0)
        return np.where(extreme, log(x) - log(y), result) if extreme.any() else result


def log_add(x: Floats, y: float | Floats) -> Floats:
    """ln(e^x + e^y)."""
    larger = np.maximum(x, y)
    with np.errstate(invalid="ignore"):
        return np.where(np.isinf(larger), larger, larger + log1p(exp(np.minimum(x, y) - larger)))


@kernel("f8(f8[::1], f8)")
def _accumulate(x: Floats, running: float) -> float:
    for i in range(x.size):
        running += x[i]
        x[i] = running
    return running


def running_total(x: Floats, start: float = 0.0) -> Floats:
    """Sums from left to right. NumPy's own order of addition varies with the CPU and the release."""
    sums = floats(x)
    _accumulate(sums, start)
    return sums


def total(x: Floats) -> float:
    return _accumulate(floats(x).ravel(), 0.0)
