"""Quick passes at t = ln(G/a) for gamma variables G, each with its own shape a. All the loops vectorise.

A large shape takes Cornish and Fisher's expansion. A small one takes a guess, one sum of the power series of
its cdf, and one step of the sixth order. What these do not settle is left to `beta_inverse`.
"""

import numpy as np

from variated.kernels.arrays import Flags, Floats
from variated.kernels.compiler import inline, lazy_kernel
from variated.kernels.inline.elementary import exp, log
from variated.kernels.inline.incomplete_beta import log_gamma_peak

LARGE_SHAPE = 32.0
_CHUNK = 256
# This many terms of the series are enough up to this value of G.
_TERMS, _LARGEST_X = 96, 60.0
_TERMS_AT_ONCE = 8
# t = Σ c[j][i]·η^i/a^j with η = z/√a: the power series that solves t″/a = t′·((e^t − 1)·t′ − η).
# fmt: off
_ROWS = (
    (0.0, 1.0, -0.16666666666666666, 0.027777777777777776, -0.003703703703703704, 0.0002314814814814815,
     5.878894767783657e-05, -2.553644914756026e-05, 4.89907897315305e-06, -2.42827612297777e-07,
     -1.85406221071516e-07, 7.5424648554119e-08, -1.4721627280688e-08, 5.1598873410781e-10,
     7.3298641316002e-10, -2.9213573456356e-10, 5.717312238898e-11),
    (-0.3333333333333333, 0.1388888888888889, -0.0364197530864198, 0.00596707818930041,
     -0.000110229276895944, -0.00030519220719838, 0.00011246107953927, -1.9701782176062e-05,
     -6.1573431677074e-07, 1.6262455478508e-06, -5.636377169825e-07, 9.3577338373e-08, 6.129947425675e-09,
     -9.313998330956e-09, 3.11324084913e-09),
    (-0.035802469135802, 0.015406378600823, -0.002001273760533, -0.0010184844971368, 0.0007011398523744,
     -0.0002084430522895, 2.144372045111e-05, 1.094295820759e-05, -6.72845050555e-06, 1.84329663029e-06,
     -1.61068838808e-07, -9.98476436595e-08, 5.6449557384e-08),
    (0.001450127376053, -0.002848154408082, 0.00205887422794, -0.000804337287676, 0.000130989528025,
     4.72340090014e-05, -4.2478625234e-05, 1.5414351908e-05, -2.4312026068e-06, -6.2017298713e-07,
     5.655528393e-07),
    (0.001969720063, -0.0011359181324, 0.00010895790231, 0.00024786434859, -0.0001956248753,
     7.690477223e-05, -1.276694215e-05, -4.626559046e-06, 4.35890715e-06),
    (-0.000583721311, 0.0008992533829, -0.000646721356, 0.000253839357, -2.36959196e-05, -3.89035206e-05,
     2.9412328e-05),
    (-0.00070532235, 0.00037498713, 7.9297515e-05, -0.00022466742, 0.0001553673),
    (0.0004280078, -0.0007052111, 0.000532445),
    (0.00061141,),
)
# fmt: on
_ORDER = 16
_SERIES = np.array([row + (0.0,) * (_ORDER + 1 - len(row)) for row in _ROWS])
# Up to here the expansion gives either tail to 12 digits.
_WIDEST_ETA = 0.55
# The step's error is the seventh power of its length, in units of the distance over which the density bends.
_LONGEST_STEP = 0.015
# The series gives the upper tail by subtraction.
_LEAST_ABOVE = 2e-4


@inline
def _expand(a: Floats, z: Floats, t: Floats, order: int) -> None:
    eta, per_shape, row = np.empty(_CHUNK), np.empty(_CHUNK), np.empty(_CHUNK)
    for first in range(0, t.size, _CHUNK):
        shapes, scores, total = a[first:], z[first:], t[first : first + _CHUNK]
        for n in range(total.size):
            per_shape[n] = 1.0 / shapes[n]
            eta[n], row[n], total[n] = scores[n] * np.sqrt(per_shape[n]), 0.0, 0.0
        for j in range(order // 2, -1, -1):
            for i in range(order - 2 * j, -1, -1):
                coefficient = _SERIES[j, i]
                for n in range(total.size):
                    row[n] = row[n] * eta[n] + coefficient
            for n in range(total.size):
                total[n], row[n] = total[n] * per_shape[n] + row[n], 0.0


@lazy_kernel("void(f8[::1], f8[::1], f8[::1])")
def expand_large(a: Floats, z: Floats, t: Floats) -> None:
    """t from the normal quantile z, for shapes from LARGE_SHAPE up; NaN too far into a tail."""
    _expand(a, z, t, _ORDER)
    for i in range(t.size):
        t[i] = t[i] if z[i] * z[i] <= _WIDEST_ETA * _WIDEST_ETA * a[i] else np.nan


@lazy_kernel("void(f8[::1], f8[::1], f8[::1], f8[::1], f8[::1])")
def guess_small(a: Floats, below: Floats, z: Floats, t: Floats, peak: Floats) -> None:
    """A guess at t, and the log-density at t = 0."""
    _expand(a, z, t, 6)
    for i in range(t.size):
        peak[i] = log_gamma_peak(a[i])
    for i in range(t.size):
        # The first terms of the inverse of the power series.
        least = (log(below[i] * a[i]) - peak[i]) / a[i] - 1.0
        r = a[i] / (a[i] + 1.0) * exp(least)
        near_zero = least + r + r * r * (a[i] + 1.5) / ((a[i] + 2.0) * (1.0 - 1.35 * r))
        t[i] = near_zero if r < 0.3 else t[i]


@inline
def _step(h: float, v: float, x: float) -> float:
    """Taylor's series of the inverse, where h is Newton's step and −v the slope of the log-density."""
    third = 2.0 * v * v + x
    fourth = v * (6.0 * v * v + 7.0 * x) + x
    fifth = v * (v * (24.0 * v * v + 46.0 * x) + 11.0 * x) + x * (7.0 * x + 1.0)
    sixth = v * (v * (v * (120.0 * v * v + 326.0 * x) + 101.0 * x) + x * (127.0 * x + 16.0))
    sixth += x * (25.0 * x + 1.0)
    rest = fourth * (1 / 24) + h * (fifth * (1 / 120) + h * sixth * (1 / 720))
    return h + h * h * (0.5 * v + h * (third * (1 / 6) + h * rest))


@lazy_kernel("void(f8[::1], f8[::1], f8[::1], f8[::1], b1[::1])")
def refine_small(a: Floats, below: Floats, peak: Floats, t: Floats, settled: Flags) -> None:
    """Improves t, for shapes below LARGE_SHAPE."""
    x, top, bottom = np.empty(_CHUNK), np.empty(_CHUNK), np.empty(_CHUNK)
    for first in range(0, t.size, _CHUNK):
        shapes, levels, peaks, points = a[first:], below[first:], peak[first:], t[first : first + _CHUNK]
        done = settled[first:]
        for n in range(points.size):
            x[n], top[n], bottom[n] = shapes[n] * exp(points[n]), 1.0, 1.0
        # 1 + x/(a + 1)·(1 + x/(a + 2)·(…)), as a fraction so that nothing is divided.
        for last in range(_TERMS, 0, -_TERMS_AT_ONCE):
            for n in range(points.size):
                over, under = top[n], bottom[n]
                for k in range(_TERMS_AT_ONCE):
                    under *= shapes[n] + (last - k)
                    over = under + x[n] * over
                top[n], bottom[n] = over, under
        for n in range(points.size):
            shape, excess = shapes[n], x[n] - shapes[n]
            density = exp(peaks[n] + (shape * points[n] - excess))
            h = levels[n] / density - top[n] / (bottom[n] * shape)
            points[n] += _step(h, excess, x[n])
            short = abs(h) * (abs(excess) + np.sqrt(x[n]) + 0.5) < _LONGEST_STEP
            done[n] = short & (x[n] < _LARGEST_X) & (levels[n] < 1.0 - _LEAST_ABOVE) & (levels[n] > 1e-280)
