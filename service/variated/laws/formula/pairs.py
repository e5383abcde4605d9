"""Arithmetic on sums of two doubles, so that 1 − x is still right 1e-20 from a pole at 1."""

import math
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from variated.kernels import portable
from variated.kernels.arrays import Flags, Floats, floats

_LARGEST_WHOLE_POWER = 1024


class Pair(NamedTuple):
    high: Floats
    low: Floats


def pair(a: Floats, b: Floats) -> Pair:
    """a + b exactly. A correction that is not finite is dropped, so that infinities pass through."""
    b = np.where(np.isfinite(b), b, 0.0)
    high = a + b
    part = high - a
    low = (a - (high - part)) + (b - part)
    return Pair(high, np.where(np.isfinite(low), low, 0.0))


def decimal(text: str) -> Pair:
    """The number as it was written: 0.3^2 should be 0.09."""
    high = float(text)
    low = float(Fraction(text) - Fraction(high)) if 0.0 < abs(high) < math.inf else 0.0
    return Pair(floats(high), floats(low))


ONE = decimal("1")
PI = decimal("3.14159265358979323846264338327950288")
E = decimal("2.71828182845904523536028747135266250")


def negate(x: Pair) -> Pair:
    return Pair(-x.high, -x.low)


def add(x: Pair, y: Pair) -> Pair:
    return pair(x.high + y.high, pair(x.high, y.high).low + (x.low + y.low))


def subtract(x: Pair, y: Pair) -> Pair:
    return add(x, negate(y))


def _halves(a: Floats) -> tuple[Floats, Floats]:
    spread = 134217729.0 * a
    high = spread - (spread - a)
    return high, a - high


def multiply(x: Pair, y: Pair) -> Pair:
    high = x.high * y.high
    (a, b), (c, d) = _halves(x.high), _halves(y.high)
    return pair(high, (((a * c - high) + a * d + b * c) + b * d) + (x.high * y.low + x.low * y.high))


def divide(x: Pair, y: Pair) -> Pair:
    first = x.high / y.high
    return pair(first, subtract(x, multiply(y, Pair(first, np.zeros(1)))).high / y.high)


def choose(first: Flags, x: Pair, y: Pair) -> Pair:
    return Pair(np.where(first, x.high, y.high), np.where(first, x.low, y.low))


def minimum(x: Pair, y: Pair) -> Pair:
    return choose((subtract(x, y).high < 0.0) | np.isnan(x.high), x, y)


def maximum(x: Pair, y: Pair) -> Pair:
    return negate(minimum(negate(x), negate(y)))


def absolute(x: Pair) -> Pair:
    return choose(x.high < 0.0, negate(x), x)


def sqrt(x: Pair) -> Pair:
    root = Pair(np.sqrt(x.high), np.zeros(1))
    return pair(root.high, subtract(x, multiply(root, root)).high / (2.0 * root.high))


def exp(x: Pair) -> Pair:
    value = portable.exp(x.high)
    return choose(abs(x.high) < 0.5, pair(np.ones(1), portable.expm1(x.high)), pair(value, value * x.low))


def log(x: Pair) -> Pair:
    return pair(portable.log(x.high), x.low / x.high)


def _sine_of_turns(turns: Pair) -> Pair:
    within = turns.high - np.rint(turns.high)
    return pair(portable.sin_turns(within), 2.0 * math.pi * turns.low * portable.cos_turns(within))


def sin(x: Pair) -> Pair:
    return _sine_of_turns(divide(x, add(PI, PI)))


def cos(x: Pair) -> Pair:
    turns = divide(x, add(PI, PI))
    half_sine = _sine_of_turns(Pair(0.5 * turns.high, 0.5 * turns.low))
    near_one = subtract(ONE, multiply(add(half_sine, half_sine), half_sine))
    return choose(near_one.high > 0.8, near_one, _sine_of_turns(add(turns, decimal("0.25"))))


def power(x: Pair, y: Pair) -> Pair:
    return choose(y.high == 0.0, ONE, exp(multiply(y, log(x))))


def constant_power(x: Pair, y: Pair) -> Pair:
    """A whole exponent takes a negative base, and loses no digits."""
    exponent = float(y.high[0])
    if exponent.is_integer() and abs(exponent) <= _LARGEST_WHOLE_POWER:
        result = ONE
        for bit in f"{int(abs(exponent)):b}":
            result = multiply(result, result)
            result = multiply(result, x) if bit == "1" else result
        return result if exponent >= 0.0 else divide(ONE, result)
    if exponent == 0.5:
        return sqrt(x)
    return power(absolute(x) if exponent % 2.0 == 0.0 else x, y)
