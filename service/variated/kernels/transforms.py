"""Monotone maps that carry a standard variable to the data's scale, fused so that each is one pass."""

import numpy as np

from variated.kernels.arrays import Floats
from variated.kernels.compiler import kernel
from variated.kernels.inline.elementary import expm1, log, scaled_exp


@kernel("void(f8[::1], f8, f8)")
def affine(t: Floats, location: float, scale: float) -> None:
    for i in range(t.size):
        t[i] = location + scale * t[i]


@kernel("void(f8[::1], f8, f8)")
def clip(x: Floats, low: float, high: float) -> None:
    for i in range(x.size):
        y = low if x[i] < low else x[i]
        x[i] = high if y > high else y


@kernel("void(f8[::1], f8, f8[::1])")
def log_in_units(x: Floats, scale: float, t: Floats) -> None:
    """The bits of `portable.log_ratio(max(x, 0), scale)`, with one logarithm a point."""
    for i in range(x.size):
        size = 0.0 if x[i] < 0.0 else x[i]
        ratio, excess = size / scale, (size - scale) / scale
        near = abs(ratio - 1.0) < 0.5
        whole = 1.0 + excess if near else ratio
        lost = (excess - (whole - 1.0)) / whole
        t[i] = log(whole) + (lost if near else 0.0)
    for i in range(x.size):
        if not abs(t[i]) < 700.0:
            t[i] = log(0.0 if x[i] < 0.0 else x[i]) - log(scale)


@kernel("void(f8[::1], f8, f8, f8)")
def logistic(t: Floats, low: float, high: float, odds: float) -> None:
    """The point that divides [low, high] in the ratio odds·e^t to 1, measured from the nearer end."""
    width = high - low
    for i in range(t.size):
        ratio = scaled_exp(t[i], odds)
        distance = width * ((ratio if ratio < 1.0 else 1.0) / (1.0 + ratio))
        t[i] = low + distance if ratio < 1.0 else high - distance


@kernel("void(f8[::1])")
def sinh(t: Floats) -> None:
    for i in range(t.size):
        rise = expm1(abs(t[i]))
        t[i] = np.copysign(0.5 * rise + 0.5 * (rise / (rise + 1.0) if rise < 1e300 else 1.0), t[i])


@kernel("void(f8[::1], f8, f8)")
def multiples(k: Floats, numerator: float, denominator: float) -> None:
    """k times a fraction. The product is exact and the division rounds once, so 3 tenths are 0.3."""
    for i in range(k.size):
        k[i] = k[i] * numerator / denominator


@kernel("void(f8[::1], f8, f8, f8, f8, f8, f8)")
def cell_numbers(
    x: Floats, numerator: float, denominator: float, lean: float, slack: float, least: float, most: float
) -> None:
    """The k whose cell holds x. It starts at (k − lean)·fraction + slack, which it holds unless lean is 1."""
    per_step, closed = denominator / numerator, lean != 1.0
    for i in range(x.size):
        k = np.rint(x[i] * per_step + lean)
        edge = (k - lean) * numerator / denominator + slack
        reached = x[i] >= edge if closed else x[i] > edge
        k += 0.0 if reached else -1.0
        k = least if k < least else k
        x[i] = most if k > most else k


@kernel("void(f8[::1], f8[::1], f8[::1])")
def unfold(t: Floats, cdf: Floats, sf: Floats) -> None:
    """Turn the tails of |T| at |t| into those of a symmetric T at t."""
    for i in range(t.size):
        near, far = 0.5 + 0.5 * cdf[i], 0.5 * sf[i]
        cdf[i], sf[i] = (far, near) if t[i] < 0.0 else (near, far)
