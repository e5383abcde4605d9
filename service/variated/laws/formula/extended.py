"""`pairs` with an exponent of its own, so that x^600·(1 − x)^600 neither underflows nor overflows."""

from typing import NamedTuple

import numpy as np

from variated.kernels import portable
from variated.kernels.arrays import Flags, Floats, floats
from variated.laws.formula import pairs
from variated.laws.formula.pairs import Pair

LOG_TWO = pairs.decimal("0.693147180559945309417232121458176568")
_EXPONENT_OF_ZERO = -1e30
_ORDINARY_EXPONENT = 800.0
# Beyond this, the rounding of x leaves e^x no digits.
_LARGEST_POWER_OF_E = 1e14


class Extended(NamedTuple):
    """fraction·2^exponent, where the fraction's size is from 1/2 to 1."""

    fraction: Pair
    exponent: Floats


def times_two_to(x: Floats, exponent: Floats) -> Floats:
    return np.ldexp(x, np.clip(exponent, -4000.0, 4000.0).astype(np.int32))


def _scaled(x: Pair, exponent: Floats) -> Pair:
    return pairs.pair(times_two_to(x.high, exponent), times_two_to(x.low, exponent))


def extend(x: Pair, exponent: Floats | float = 0.0) -> Extended:
    high, own = np.frexp(x.high)
    own = np.where(np.isfinite(high), own, 0).astype(np.int32)
    exponents = np.where(high == 0.0, _EXPONENT_OF_ZERO, np.where(np.isfinite(high), exponent + own, 0.0))
    return Extended(Pair(high, np.ldexp(x.low, -own)), exponents)


def _narrow(x: Extended) -> Pair:
    return _scaled(x.fraction, x.exponent)


_ONE = extend(pairs.ONE)


def _choose(first: Flags, x: Extended, y: Extended) -> Extended:
    return Extended(pairs.choose(first, x.fraction, y.fraction), np.where(first, x.exponent, y.exponent))


def negate(x: Extended) -> Extended:
    return Extended(pairs.negate(x.fraction), x.exponent)


def add(x: Extended, y: Extended) -> Extended:
    top = np.maximum(x.exponent, y.exponent)
    return extend(
        pairs.add(_scaled(x.fraction, x.exponent - top), _scaled(y.fraction, y.exponent - top)), top
    )


def subtract(x: Extended, y: Extended) -> Extended:
    return add(x, negate(y))


def multiply(x: Extended, y: Extended) -> Extended:
    return extend(pairs.multiply(x.fraction, y.fraction), x.exponent + y.exponent)


def divide(x: Extended, y: Extended) -> Extended:
    return extend(pairs.divide(x.fraction, y.fraction), x.exponent - y.exponent)


def minimum(x: Extended, y: Extended) -> Extended:
    return _choose((subtract(x, y).fraction.high < 0.0) | np.isnan(x.fraction.high), x, y)


def maximum(x: Extended, y: Extended) -> Extended:
    return negate(minimum(negate(x), negate(y)))


def absolute(x: Extended) -> Extended:
    return Extended(pairs.absolute(x.fraction), x.exponent)


def sqrt(x: Extended) -> Extended:
    half = np.floor(0.5 * x.exponent)
    return extend(pairs.sqrt(_scaled(x.fraction, x.exponent - 2.0 * half)), half)


def exp(x: Extended) -> Extended:
    power = _narrow(x)
    size = abs(power.high)
    doublings = np.where(
        (size > 500.0) & (size < _LARGEST_POWER_OF_E), np.rint(power.high / LOG_TWO.high), 0.0
    )
    rest = pairs.subtract(power, pairs.multiply(LOG_TWO, Pair(doublings, np.zeros(1))))
    # Near 0 the square is kept apart, for the sake of (exp(x) − 1 − x)/x^2.
    near_one = pairs.add(pairs.ONE, pairs.add(rest, Pair(portable.exp_excess(rest.high), np.zeros(1))))
    return extend(pairs.choose(abs(rest.high) < 0.5, near_one, pairs.exp(rest)), doublings)


def log(x: Extended) -> Extended:
    apart = np.where(abs(x.exponent) < _ORDINARY_EXPONENT, 0.0, x.exponent)
    rest = pairs.log(_scaled(x.fraction, x.exponent - apart))
    return extend(pairs.add(rest, pairs.multiply(LOG_TWO, Pair(apart, np.zeros(1)))))


def sin(x: Extended) -> Extended:
    angle = _narrow(x)
    # Near 0 the cube is kept apart, for the sake of (x − sin(x))/x^3.
    square, series = angle.high * angle.high, np.zeros(1)
    for n in range(18, 0, -2):
        series = -square / (n * (n + 1)) * (1.0 + series)
    small = multiply(x, extend(pairs.pair(np.ones(1), series)))
    return _choose(abs(angle.high) < 0.5, small, extend(pairs.sin(angle)))


def cos(x: Extended) -> Extended:
    half_sine = sin(Extended(x.fraction, x.exponent - 1.0))
    near_one = subtract(_ONE, multiply(add(half_sine, half_sine), half_sine))
    return _choose(x.exponent <= 0.0, near_one, extend(pairs.cos(_narrow(x))))


def power(x: Extended, y: Extended) -> Extended:
    return _choose(y.fraction.high == 0.0, _ONE, exp(multiply(y, log(x))))


def constant_power(x: Extended, y: Extended) -> Extended:
    """A whole exponent takes a negative base, and loses no digits."""
    exponent = float(floats(_narrow(y).high)[0])
    if exponent.is_integer() and abs(exponent) < 2**32:
        result = _ONE
        for bit in f"{int(abs(exponent)):b}":
            result = multiply(result, result)
            result = multiply(result, x) if bit == "1" else result
        return result if exponent >= 0.0 else divide(_ONE, result)
    if exponent == 0.5:
        return sqrt(x)
    return power(absolute(x) if exponent % 2.0 == 0.0 else x, y)
