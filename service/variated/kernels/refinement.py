"""The steps of adaptive quadrature. As NumPy calls on a few dozen panels, they took most of a set-up."""

import numpy as np

from variated.kernels.arrays import Flags, Floats, Integers
from variated.kernels.compiler import inline, kernel
from variated.kernels.inline.elementary import exp, log

LARGEST_FALL = 4.0
ROUGH_ERROR = 1e-7
_TOLERANCE = 2e-15
_ULP = 2.220446049250313e-16

# A panel's ends; the logarithm of its highest density, and how far that falls; then, relative to that
# density, its series' error and its mean.
LEFT, RIGHT, LEVEL, FALL, ERROR, MEAN = range(6)
COLUMNS = 6


@kernel("void(f8[::1], f8[::1], f8[::1], f8[:, ::1])")
def place_nodes(lefts: Floats, rights: Floats, fractions: Floats, points: Floats) -> None:
    for i in range(lefts.size):
        for j in range(fractions.size):
            points[i, j] = lefts[i] + (rights[i] - lefts[i]) * fractions[j]
        points[i, fractions.size - 1] = rights[i]


@kernel("void(f8[::1], f8[::1], i8[::1], f8[::1])")
def cut_evenly(lefts: Floats, rights: Floats, pieces: Integers, starts: Floats) -> None:
    n = 0
    for i in range(lefts.size):
        for place in range(pieces[i]):
            starts[n] = lefts[i] + (rights[i] - lefts[i]) / pieces[i] * place
            n += 1


@kernel("i8(f8[::1], i8[::1], f8[::1], f8[::1])")
def close_pieces(rights: Floats, pieces: Integers, starts: Floats, ends: Floats) -> int:
    """Give each piece its end, move those that are not empty to the front, and count them."""
    n = kept = 0
    for i in range(rights.size):
        for place in range(pieces[i]):
            start = starts[n]
            end = rights[i] if place == pieces[i] - 1 else min(starts[n + 1], rights[i])
            starts[kept], ends[kept] = start, end
            n, kept = n + 1, kept + (start < end)
    return kept


@kernel("b1(f8[:, ::1], f8[:, ::1])")
def level_off(logs: Floats, panels: Floats) -> bool:
    """Lower each row of log-densities by its highest. False if one is infinite or NaN."""
    for i in range(logs.shape[0]):
        highest, lowest = -np.inf, np.inf
        for j in range(logs.shape[1]):
            if not logs[i, j] < np.inf:
                return False
            highest, lowest = max(highest, logs[i, j]), min(lowest, logs[i, j])
        drop = max(highest, -1e308)
        for j in range(logs.shape[1]):
            logs[i, j] -= drop
        panels[i, LEVEL], panels[i, FALL] = highest, drop - lowest
    return True


@kernel("f8(f8[:, ::1], f8[::1])")
def scale(panels: Floats, scales: Floats) -> float:
    """Each panel's width times its highest density, over the largest such; returns the logarithm of that."""
    level, width, largest = -np.inf, 1.0, -np.inf
    for i in range(scales.size):
        own_width = panels[i, RIGHT] - panels[i, LEFT]
        size = panels[i, LEVEL] + log(own_width)
        if size > largest:
            level, width, largest = panels[i, LEVEL], own_width, size
    for i in range(scales.size):
        share = exp((panels[i, LEVEL] - level) + log((panels[i, RIGHT] - panels[i, LEFT]) / width))
        scales[i] = share if share < np.inf else 0.0
    return largest


@inline
def _is_smooth(panels: Floats, i: int, grain: float) -> bool:
    # Rounding in the points and in the logarithm itself puts a floor under the error that can be reached.
    noise = 2.0 * _ULP * abs(panels[i, LEVEL]) + grain * panels[i, FALL]
    return bool(panels[i, ERROR] <= _TOLERANCE + noise and panels[i, FALL] <= LARGEST_FALL)


@kernel("void(f8[:, ::1], f8[::1], f8, f8, f8[::1], b1[::1], b1[::1])")
def judge(
    panels: Floats, scales: Floats, floor: float, excused: float, after: Floats, flat: Flags, failed: Flags
) -> None:
    """Which panels must be cut, and which made `flat` because their series could dip far below zero."""
    running = 0.0
    for i in range(scales.size - 1, -1, -1):
        after[i] = running
        running += scales[i] * panels[i, MEAN]
    before = 0.0
    for i in range(scales.size):
        left, right, error = panels[i, LEFT], panels[i, RIGHT], panels[i, ERROR]
        grain = max(_ULP * max(abs(left), abs(right)), 5e-324) / (right - left)
        flat[i] = not error < max(1e-3 * exp(-panels[i, FALL]), ROUGH_ERROR)
        harmless = scales[i] * (1.0 if flat[i] else error) <= max(1e-16 * min(before, after[i]), excused)
        failed[i] = not (harmless or scales[i] <= floor or grain >= 0.25 or _is_smooth(panels, i, grain))
        before += scales[i] * panels[i, MEAN]
