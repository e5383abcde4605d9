"""An inverse cdf as polynomials in u, after Derflinger, Hörmann and Leydold (ACM TOMACS 20, 2010).

A row holds one interval. It is written in the distance from the nearer end of (0, 1), and is anchored at its
own outer end, so that both tails keep their relative accuracy.
"""

import numpy as np

from variated.kernels.arrays import Floats
from variated.kernels.chebyshev import lobatto_fractions
from variated.kernels.compiler import inline, kernel
from variated.kernels.guide import Guide
from variated.kernels.inline.search import guided

DEGREE = 7
# The even points are interpolated, and the odd ones measure the error where it is largest.
FRACTIONS = lobatto_fractions(2 * DEGREE)
SIDE, START, PER_MASS, LEAST, MOST, CONSTANT = range(6)
COLUMNS = CONSTANT + DEGREE + 1
_LAST = 2 * DEGREE
_CHUNK = 256

# A row may miss by the least of this error in u and a `relative` fraction of the tail beyond it.
_ABSOLUTE_ERROR = 2e-13
# Beside a bound, rounding in the cdf itself can exceed that fraction. A value this close is excused from it.
_CLOSE_IN_VALUE = 1e-12
NEGLIGIBLE_TAIL = 1e-17
_ULP = 2.220446049250313e-16
# In a row of fewer doubles the test points round onto the others, so only a straight line can be trusted.
_FEWEST_DOUBLES = 256.0
_WIDEST_GAP = 2.0


@inline
def _polynomial(rows: Floats, i: int, s: float) -> float:
    square = s * s
    near = (rows[i, 6] + s * rows[i, 7]) + square * (rows[i, 8] + s * rows[i, 9])
    far = (rows[i, 10] + s * rows[i, 11]) + square * rows[i, 12]
    value: float = rows[i, CONSTANT] + s * (near + square * square * far)
    return value


@inline
def _interpolate(rows: Floats, i: int, s: Floats, t: Floats) -> None:
    """Newton's divided differences, then the monomial form (Björck and Pereyra, 1970)."""
    for k in range(DEGREE + 1):
        rows[i, CONSTANT + k] = t[2 * k] - t[0]
    for order in range(1, DEGREE + 1):
        for k in range(DEGREE, order - 1, -1):
            rise = rows[i, CONSTANT + k] - rows[i, CONSTANT + k - 1]
            rows[i, CONSTANT + k] = rise / (s[2 * k] - s[2 * (k - order)])
    for order in range(DEGREE - 1, 0, -1):
        for k in range(order, DEGREE):
            rows[i, CONSTANT + k] -= s[2 * order] * rows[i, CONSTANT + k + 1]
    rows[i, CONSTANT] = t[0]


@inline
def _worst_miss(
    rows: Floats, i: int, s: Floats, t: Floats, start: float, mass: float, relative: float
) -> float:
    """The largest error at the test points, as a multiple of what is allowed."""
    worst, curved = 0.0, rows[i, CONSTANT + 2] != 0.0
    for j in range(1, _LAST, 2):
        # Across a wide gap in u, as at a pole, the polynomial could stray far from its one test point.
        if curved and s[j + 1] - s[j - 1] > _WIDEST_GAP * (FRACTIONS[j + 1] - FRACTIONS[j - 1]):
            return np.inf
        miss = abs(_polynomial(rows, i, s[j]) - t[j])
        if miss <= _ULP * abs(t[j]):
            continue
        tail = start + mass * s[j]
        allowed = _ABSOLUTE_ERROR
        if miss > _CLOSE_IN_VALUE * abs(t[j]):
            allowed = min(allowed, relative * max(min(tail, 1.0 - tail), NEGLIGIBLE_TAIL))
        # Also stay close to the neighbours' spacing, which keeps the polynomial monotone.
        share = min(allowed / (mass * (s[j + 1] - s[j - 1])), 1e-3)
        multiple = miss / abs(t[j + 1] - t[j - 1]) / share
        if not (multiple < np.inf and s[j - 1] < s[j] < s[j + 1]):
            return np.inf
        worst = max(worst, multiple)
    return worst


@kernel("void(f8[:, ::1], f8[:, ::1], f8[:, ::1], f8[:, ::1], f8[::1], f8[:, ::1], f8)")
def _fit(
    points: Floats, cdf: Floats, sf: Floats, rows: Floats, misses: Floats, scratch: Floats, relative: float
) -> None:
    s, t = scratch[0], scratch[1]
    for i in range(points.shape[0]):
        upper = cdf[i, 0] >= 0.5
        start = sf[i, _LAST] if upper else cdf[i, 0]
        mass = (sf[i, 0] if upper else cdf[i, _LAST]) - start
        for j in range(_LAST + 1):
            s[j] = ((sf[i, _LAST - j] if upper else cdf[i, j]) - start) / mass
            t[j] = points[i, _LAST - j if upper else j]
        rows[i, SIDE], rows[i, START] = (1.0 if upper else 0.0), start
        rows[i, PER_MASS] = 1.0 / mass if mass > 1e-300 else 0.0
        rows[i, LEAST], rows[i, MOST] = points[i, 0], points[i, _LAST]
        width = points[i, _LAST] - points[i, 0]
        close = mass <= relative * start or width <= 100.0 * _CLOSE_IN_VALUE * abs(t[0])
        slight = (close and mass <= _ABSOLUTE_ERROR) or start + mass <= NEGLIGIBLE_TAIL
        if slight or width <= max(2.0 * _ULP * abs(t[0]), 1e-323):
            rows[i, CONSTANT], rows[i, CONSTANT + 1] = t[0], t[_LAST] - t[0]
        elif not upper and sf[i, _LAST] < 0.25 and width > 64.0 * _ULP * abs(t[0]):
            misses[i] = np.inf
        else:
            if width > _FEWEST_DOUBLES * max(_ULP * abs(t[0]), 5e-324):
                _interpolate(rows, i, s, t)
            else:
                rows[i, CONSTANT], rows[i, CONSTANT + 1] = t[0], t[_LAST] - t[0]
            misses[i] = _worst_miss(rows, i, s, t, start, mass, relative)


def fit(points: Floats, cdf: Floats, sf: Floats, relative: float) -> tuple[Floats, Floats]:
    """A row for each interval, from both tails at its `FRACTIONS`; and its error over the allowed error."""
    rows, misses = np.zeros((len(points), COLUMNS)), np.zeros(len(points))
    _fit(points, cdf, sf, rows, misses, np.empty((2, _LAST + 1)), relative)
    return rows, misses


@kernel("void(f8[::1], u4[::1], f8[::1], f8[:, ::1])")
def look_up(u: Floats, guide: Guide, ends: Floats, rows: Floats) -> None:
    # Two short loops let the processor overlap more values than one long one does.
    found = np.empty(_CHUNK, np.uint32)
    for first in range(0, u.size, _CHUNK):
        chunk = u[first : first + _CHUNK]
        for n in range(chunk.size):
            found[n] = guided(guide, ends, chunk[n])
        for n in range(chunk.size):
            i = found[n]
            x = _polynomial(rows, i, (abs(chunk[n] - rows[i, SIDE]) - rows[i, START]) * rows[i, PER_MASS])
            x = x if x > rows[i, LEAST] else rows[i, LEAST]
            chunk[n] = x if x < rows[i, MOST] else rows[i, MOST]
