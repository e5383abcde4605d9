"""A density as Chebyshev series on adjoining panels: fitting, both tails of its cdf, and their inverse.

A panel keeps three series in s ∈ [−1, 1]: the density, its mean to the left of s, and its mean to the right.
A tail is a distance times one of those means, so it keeps its relative accuracy as the distance shrinks.
"""

import numpy as np

from variated.kernels.arrays import Floats, Integers
from variated.kernels.compiler import inline, kernel
from variated.kernels.inline.search import cell_of
from variated.kernels.portable import cos_turns

ORDER = 20
DENSITY, LEFT_MEAN, RIGHT_MEAN = 0, 1, 2
_CHUNK = 2000
# The bulk of a half density lies in its first panels.
_FIRST_FEW = 8


def lobatto_fractions(order: int) -> Floats:
    """The Chebyshev–Lobatto points, rising from 0 to 1."""
    return 0.5 - 0.5 * cos_turns(np.arange(order + 1) / (2.0 * order))


def _cosine_transform() -> Floats:
    degrees = np.arange(ORDER + 1)
    matrix = cos_turns(np.outer(ORDER - degrees, degrees) % (2 * ORDER) / (2.0 * ORDER)) * (2.0 / ORDER)
    matrix[[0, -1]] *= 0.5
    matrix[:, [0, -1]] *= 0.5
    return matrix


FRACTIONS = lobatto_fractions(ORDER)
_TRANSFORM = _cosine_transform()


@inline
def _evaluate(series: Floats, panel: int, which: int, s: float) -> float:
    this = following = 0.0
    twice = s + s
    for k in range(ORDER, 0, -1):
        this, following = twice * this + (series[panel, which, k] - following), this
    value: float = s * this + (series[panel, which, 0] - following)
    return value


@kernel("void(f8[:, ::1], f8[:, ::1], f8[:, :, ::1], f8[::1], f8[::1])")
def _fit(samples: Floats, transform: Floats, series: Floats, means: Floats, errors: Floats) -> None:
    for panel in range(samples.shape[0]):
        density = series[panel, DENSITY]
        for node in range(ORDER + 1):
            for k in range(ORDER + 1):
                density[k] += samples[panel, node] * transform[node, k]
        for side in (LEFT_MEAN, RIGHT_MEAN):
            # Integrate term by term, and divide by s ± 1 with the recurrence 2s·T(k) = T(k+1) + T(k−1).
            sign = 1.0 if side == LEFT_MEAN else -1.0
            this = following = 0.0
            for k in range(ORDER + 1, 0, -1):
                before = density[k - 1] * (2.0 if k == 1 else 1.0)
                integral = (before - (density[k + 1] if k < ORDER else 0.0)) / (2.0 * k)
                this, following = 2.0 * (integral - sign * this) - following, this
                series[panel, side, k - 1] = this * (0.5 if k == 1 else 1.0)
        means[panel] = max(_evaluate(series, panel, LEFT_MEAN, 1.0), 0.0)
        errors[panel] = max(abs(density[ORDER - 2]), abs(density[ORDER - 1]), abs(density[ORDER]))


def fit(samples: Floats) -> tuple[Floats, Floats, Floats]:
    """The three series of each panel, its mean and its error, from the density at its `FRACTIONS`."""
    size = len(samples)
    series, means, errors = np.zeros((size, 3, ORDER + 1)), np.empty(size), np.empty(size)
    _fit(samples, _TRANSFORM, series, means, errors)
    return series, means, errors


@inline
def _group_by_panel(edges: Floats, t: Floats, ends: Integers, places: Integers, grouped: Floats) -> None:
    """A counting sort. t[n] goes to grouped[places[n]], and panel i's points end at ends[i]."""
    for panel in range(ends.size):
        ends[panel] = 0
    beyond = 0
    for n in range(t.size):
        places[n] = 0
        beyond += t[n] >= edges[min(_FIRST_FEW, edges.size - 1)]
    # All the points take each step of the binary search together, so that no branch is mispredicted.
    size = edges.size - 1 if beyond else min(_FIRST_FEW, edges.size - 1)
    while size > 1:
        half = size >> 1
        for n in range(t.size):
            places[n] += half * np.int64(edges[np.uint64(places[n] + half)] <= t[n])
        size -= half
    for n in range(t.size):
        ends[np.uint64(places[n] + 1)] += 1
    for panel in range(1, ends.size):
        ends[panel] += ends[panel - 1]
    for n in range(t.size):
        i = np.uint64(places[n])
        places[n] = ends[i]
        grouped[np.uint64(ends[i])] = min(max(t[n], edges[0]), edges[-1])
        ends[i] += 1


@inline
def _means(terms: Floats, gone: Floats, means: Floats) -> None:
    """`_evaluate` at many points of one panel, as a vector loop."""
    for n in range(gone.size):
        s = 2.0 * gone[n] - 1.0
        this = following = 0.0
        for k in range(ORDER, 0, -1):
            this, following = (s + s) * this + (terms[k] - following), this
        means[n] = s * this + (terms[0] - following)


@inline
def _grouped_tails(
    edges: Floats, below: Floats, above: Floats, series: Floats, ends: Integers, work: Floats
) -> None:
    """The rows of `work` are the grouped points, their cdf, their sf, and two of scratch."""
    stop = 0
    for i in range(edges.size - 1):
        start, stop = stop, ends[i]
        if start == stop:
            continue
        x, cdf, sf = work[0, start:stop], work[1, start:stop], work[2, start:stop]
        gone, means = work[3, start:stop], work[4, start:stop]
        left, right = edges[i], edges[i + 1]
        for n in range(x.size):
            gone[n] = (x[n] - left) / (right - left)
        least, most = below[i], below[i + 1]
        in_upper_half = least > 0.5
        if not in_upper_half:
            _means(series[i, LEFT_MEAN], gone, means)
            for n in range(x.size):
                cdf[n] = min(max(least + gone[n] * means[n], least), most)
                sf[n] = 1.0 - cdf[n]
        if most > 0.5:
            _means(series[i, RIGHT_MEAN], gone, means)
            least, most = above[i + 1], above[i]
            for n in range(x.size):
                tail = min(max(least + (right - x[n]) / (right - left) * means[n], least), most)
                upper = in_upper_half | (cdf[n] > 0.5)
                cdf[n], sf[n] = (1.0 - tail if upper else cdf[n]), (tail if upper else sf[n])


@kernel("void(f8[::1], f8[::1], f8[::1], f8[:, :, ::1], f8[::1], f8[:, ::1], i8[::1], i8[::1], f8[:, ::1])")
def _tails(
    edges: Floats,
    below: Floats,
    above: Floats,
    series: Floats,
    t: Floats,
    both: Floats,
    ends: Integers,
    places: Integers,
    work: Floats,
) -> None:
    for first in range(0, t.size, _CHUNK):
        chunk = t[first : first + _CHUNK]
        _group_by_panel(edges, chunk, ends, places, work[0])
        _grouped_tails(edges, below, above, series, ends, work)
        cdf, sf = both[0, first : first + _CHUNK], both[1, first : first + _CHUNK]
        for n in range(chunk.size):
            cdf[n], sf[n] = work[1, np.uint64(places[n])], work[2, np.uint64(places[n])]


def tails(edges: Floats, below: Floats, above: Floats, series: Floats, t: Floats) -> tuple[Floats, Floats]:
    """The cdf and the sf. The series are scaled so that a panel's mean is its mass."""
    both, size = np.empty((2, t.size)), min(t.size, _CHUNK)
    ends, places = np.empty(edges.size, np.int64), np.empty(size, np.int64)
    _tails(edges, below, above, series, t, both, ends, places, np.empty((5, size)))
    return both[0], both[1]


@inline
def _fraction_holding(series: Floats, panel: int, side: int, wanted: float, mass: float) -> float:
    """How far into the panel from one side the mass is `wanted`: Newton's method inside a bracket."""
    sign = 1.0 if side == LEFT_MEAN else -1.0
    low, high = 0.0, 1.0
    fraction = wanted / mass
    for _ in range(80):
        s = sign * (2.0 * fraction - 1.0)
        excess = fraction * _evaluate(series, panel, side, s) - wanted
        if excess == 0.0:
            break
        low, high = (low, fraction) if excess > 0.0 else (fraction, high)
        step = excess / _evaluate(series, panel, DENSITY, s)
        if abs(step) <= 1e-9 * fraction:
            return min(fraction - step, 1.0)
        fraction = fraction - step if low < fraction - step < high else 0.5 * (low + high)
    return fraction


@kernel("void(f8[::1], f8[::1], f8[:, :, ::1], f8[::1], b1)")
def solve(edges: Floats, levels: Floats, series: Floats, p: Floats, strict: bool) -> None:
    """Replace each p with where `levels` (the cdf at the edges, or minus the sf) reaches it."""
    for n in range(p.size):
        i = cell_of(levels, p[n], strict)
        from_left, from_right = p[n] - levels[i], levels[i + 1] - p[n]
        leftward = from_left <= from_right
        wanted = min(from_left, from_right)
        distance = 0.0
        if wanted > 0.0:
            side = LEFT_MEAN if leftward else RIGHT_MEAN
            distance = _fraction_holding(series, i, side, wanted, levels[i + 1] - levels[i])
            distance *= edges[i + 1] - edges[i]
        p[n] = edges[i] + distance if leftward else edges[i + 1] - distance
