"""Logarithm, exponential, sine and cosine from IEEE basic operations, written so that loops vectorise.

The reductions are Cody and Waite's (1980). The polynomials are Chebyshev fits made with mpmath.
"""

import numpy as np

from variated.kernels.compiler import inline
from variated.kernels.inline.bits import bits_of, from_bits

_LOG = (
    0.666666666666667,
    0.3999999999989889,
    0.28571428626253836,
    0.22222211089379496,
    0.1818289243253687,
    0.15331611722055008,
    0.14617807153417325,
)
_EXP = (
    0.5,
    0.1666666666666667,
    0.04166666666666667,
    0.00833333333332607,
    0.0013888888888883703,
    0.00019841269875048905,
    2.480158732571076e-05,
    2.755725511097889e-06,
    2.755727343657049e-07,
    2.510533724466521e-08,
    2.091477283224809e-09,
)
_SIN = (
    -41.341702240399755,
    81.6052492760517,
    -76.70585973562093,
    42.05868918088512,
    -15.094054182079999,
    3.78643334956545,
)
_COS = (
    -19.739208802178716,
    64.93939402266824,
    -85.4568172066438,
    60.24464135270201,
    -26.426253275854723,
    7.903206911569678,
    -1.6990343940660637,
)

_LN2_HIGH = 0.6931471803691238  # Ends in 21 zero bits, so its product with any exponent is exact.
_LN2_LOW = 1.9082149292705877e-10
_LOG2_E = 1.4426950408889634
_TWO_PI = 6.283185307179586
_TWO_PI_LOW = 2.4492935982947064e-16
_TWO_52 = 4503599627370496.0
_ROUNDER = 1.5 * _TWO_52  # Adding this rounds to a whole number and leaves it in the low bits.
_SMALLEST_NORMAL = 2.2250738585072014e-308
_SHIFT = np.uint64(52)
_FRACTION = np.uint64((1 << 52) - 1)
_ROOT_HALF_BITS = np.uint64(0x3FE6A09E667F3BCD)
_TO_ONE = np.uint64(0x3FF0000000000000 - 0x3FE6A09E667F3BCD)
_TWO_52_BITS = np.uint64(0x4330000000000000)


@inline
def log_of_normal(x: float, exponent_bias: float) -> float:
    """ln x for a positive normal double, whose exponent is counted from `exponent_bias` (1023 as a rule)."""
    moved = bits_of(x) + _TO_ONE
    k = from_bits((moved >> _SHIFT) | _TWO_52_BITS) - (_TWO_52 + exponent_bias)
    f = from_bits((moved & _FRACTION) + _ROOT_HALF_BITS) - 1.0
    s = f / (2.0 + f)
    z = s * s
    w = z * z
    c = _LOG
    series = z * (c[0] + w * (c[2] + w * (c[4] + w * c[6]))) + w * (c[1] + w * (c[3] + w * c[5]))
    half_square = 0.5 * f * f
    return k * _LN2_HIGH + (f - (half_square - (s * (half_square + series) + k * _LN2_LOW)))


@inline
def log(x: float) -> float:
    tiny = x < _SMALLEST_NORMAL
    y = log_of_normal(x * _TWO_52 if tiny else x, 1075.0 if tiny else 1023.0)
    y = y if x < np.inf else x
    y = -np.inf if x == 0.0 else y
    return np.nan if x < 0.0 else y


@inline
def log1p(x: float) -> float:
    whole = 1.0 + x
    lost = (x - (whole - 1.0)) / whole
    return log(whole) + (lost if abs(lost) < 1.0 else 0.0)


@inline
def standard_exponential(u: float) -> float:
    """−ln(1−u) for 0 ≤ u < 1, keeping what the subtraction rounds away."""
    rest = 1.0 - u
    return (u - (1.0 - rest)) * (1.0 + u) - log_of_normal(rest, 1023.0)


@inline
def _two_to(k: float) -> float:
    return from_bits(bits_of(k + (_ROUNDER + 1023.0)) << _SHIFT)


@inline
def _excess_near_zero(r: float) -> float:
    """e^r − 1 − r for |r| ≤ ln(2)/2."""
    c = _EXP
    z = r * r
    even = c[2] + z * (c[4] + z * (c[6] + z * (c[8] + z * c[10])))
    odd = c[1] + z * (c[3] + z * (c[5] + z * (c[7] + z * c[9])))
    return z * (c[0] + (r * odd + z * even))


@inline
def _reduce(x: float) -> tuple[float, float]:
    """k and m such that e^x = 2^k·(1 + m)."""
    x = -1400.0 if x < -1400.0 else x
    x = 1400.0 if x > 1400.0 else x
    k = (x * _LOG2_E + _ROUNDER) - _ROUNDER
    high = x - k * _LN2_HIGH
    low = k * _LN2_LOW
    return k, high + (_excess_near_zero(high - low) - low)


@inline
def _times_two_to(x: float, k: float) -> float:
    half = (0.5 * k + _ROUNDER) - _ROUNDER
    return x * _two_to(half) * _two_to(k - half)


@inline
def scaled_exp(x: float, scale: float) -> float:
    """scale·e^x, which overflows or underflows only if the product does."""
    k, m = _reduce(x)
    y = _times_two_to(scale + scale * m, k)
    y = 0.0 if x < -1400.0 else y
    return np.inf if x > 1400.0 else y


@inline
def exp(x: float) -> float:
    return scaled_exp(x, 1.0)


@inline
def expm1(x: float) -> float:
    k, m = _reduce(x)
    unit = _two_to(k)
    return (unit - 1.0) + unit * m if abs(k) < 54.0 else _times_two_to(1.0 + m, k) - 1.0


@inline
def exp_excess(x: float) -> float:
    """e^x − 1 − x, without the cancellation near 0."""
    y = _excess_near_zero(x) if abs(x) < 0.3465 else expm1(x) - x
    return x if x == np.inf else y


@inline
def _sine_after(turns: float, quarters: float) -> float:
    """sin(2π·turns + quarters·π/2) for |turns| < 2^49. Working in turns makes the reduction exact."""
    nearest = (4.0 * turns + _ROUNDER) - _ROUNDER
    r = turns - 0.25 * nearest
    z = r * r
    s, c = _SIN, _COS
    rest = z * (s[0] + z * (s[1] + z * (s[2] + z * (s[3] + z * (s[4] + z * s[5])))))
    sine = r * _TWO_PI + r * (rest + _TWO_PI_LOW)
    cosine = 1.0 + z * (c[0] + z * (c[1] + z * (c[2] + z * (c[3] + z * (c[4] + z * (c[5] + z * c[6]))))))
    quadrant = bits_of(nearest + quarters + _ROUNDER)
    y = cosine if quadrant & np.uint64(1) else sine
    return 0.0 - y if quadrant & np.uint64(2) else y


@inline
def sin_turns(turns: float) -> float:
    return _sine_after(turns, 0.0)


@inline
def cos_turns(turns: float) -> float:
    return _sine_after(turns, 1.0)
