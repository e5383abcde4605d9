"""What a Gaussian copula needs: the rank correlations that it gives tied values, and an AR(1) recursion."""

import numpy as np

from variated.kernels.arrays import Floats
from variated.kernels.compiler import inline, lazy_kernel


@lazy_kernel("void(f8[::1], f8[::1], f8[::1])")
def hermite_coefficients(steps: Floats, weights: Floats, out: Floats) -> None:
    """E[g(Z)·h_k(Z)] from k = 1, for a step function g and the orthonormal Hermite polynomials h_k.

    `weights`, which is overwritten, holds each jump times the normal density at its step.
    """
    earlier = np.zeros(steps.size)
    for k in range(out.size):
        root, scale, total = np.sqrt(float(k)), 1.0 / np.sqrt(k + 1.0), 0.0
        for i in range(steps.size):
            total += weights[i]
            earlier[i], weights[i] = weights[i], (steps[i] * weights[i] - root * earlier[i]) * scale
        out[k] = total * scale


@inline
def _comonotone_covariance(first: Floats, second: Floats) -> float:
    """Of the mid-ranks of one uniform, grouped by two rising lists of cuts from 0 to 1."""
    i, j, low, total = 1, 1, 0.0, 0.0
    while low < 1.0:
        high = min(first[i], second[j])
        total += (high - low) * (first[i - 1] + first[i] - 1.0) * (second[j - 1] + second[j] - 1.0)
        i, j, low = i + (first[i] == high), j + (second[j] == high), high
    return 0.25 * total


@lazy_kernel("void(f8[:, ::1], f8[:, :, ::1], f8[::1], f8[:, ::1], f8[:, ::1], f8[:, ::1])")
def rank_correlations(
    coefficients: Floats, cuts: Floats, scales: Floats, gaussian: Floats, spearman: Floats, slopes: Floats
) -> None:
    """Mehler's series Σ a_k·b_k·r^k off the diagonal, and its derivative. cuts[1] mirrors cuts[0]."""
    terms = coefficients.shape[1]
    for i in range(len(gaussian)):
        for j in range(i):
            size, sign = abs(gaussian[i, j]), -1.0 if gaussian[i, j] < 0.0 else 1.0
            value, slope, whole, power, flip = 0.0, 0.0, 0.0, 1.0, sign
            for k in range(terms):
                term = flip * coefficients[i, k] * coefficients[j, k]
                slope += (k + 1) * term * power
                power, flip = power * size, flip * sign
                value, whole = value + term * power, whole + term
                if power < 1e-9:
                    break
            else:
                # Near ±1 the series is slow. The exact value at ±1 gives the rest, here taken as one term.
                extreme = sign * _comonotone_covariance(cuts[0, i], cuts[int(sign < 0.0), j])
                rest = (extreme * scales[i] * scales[j] - whole) * (power * power) * (power * power)
                value, slope = value + rest, slope + 4 * terms * rest / size
            spearman[i, j] = spearman[j, i] = value
            slopes[i, j] = slopes[j, i] = sign * slope


@lazy_kernel("void(f8[::1], f8[::1], f8, i8, i8)")
def autoregress(z: Floats, chains: Floats, phi: float, period: int, row: int) -> None:
    """Turns standard normal innovations, from `row` on, into a stationary AR(1) series.

    A new chain starts every `period` rows, and takes over one period later, when it has forgotten its
    start. So a row depends on less than two periods of the past. `chains` carries both between blocks.
    """
    weight, phase = np.sqrt((1.0 - phi) * (1.0 + phi)), row % period
    current, following = chains[0], chains[1]
    for i in range(z.size):
        current, following = phi * current + weight * z[i], phi * following + weight * z[i]
        if phase == 0:
            current, following = following if row + i else z[i], z[i]
        z[i] = current
        phase = phase + 1 if phase + 1 < period else 0
    chains[0], chains[1] = current, following
