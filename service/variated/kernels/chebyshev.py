"""A density as Chebyshev series on adjoining panels: fitting, both tails of its cdf, and their inverse.

A panel keeps three series in s ∈ [−1, 1]: the density, its mean to the left of s, and its mean to the right.
A tail is a distance times one of those means, so it keeps its relative accuracy as the distance shrinks.
"""

import numpy as np
from numpy.typing import NDArray

from variated.kernels.arrays import Floats
from variated.kernels.compiler import inline, kernel
from variated.kernels.inline.search import cell_of
from variated.kernels.portable import cos_turns

ORDER = 20
DENSITY, LEFT_MEAN, RIGHT_MEAN = 0, 1, 2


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
def _evaluate_many(terms: Floats, firsts: NDArray[np.uint64], s: Floats) -> None:
    """`_evaluate` in place, for the series that begin at `firsts`. Four at once hide each other's latency."""
    for n in range(0, s.size, 4):
        a = b = c = d = next_a = next_b = next_c = next_d = 0.0
        for degree in range(ORDER, 0, -1):
            k = np.uint64(degree)
            a, next_a = (s[n] + s[n]) * a + (terms[firsts[n] + k] - next_a), a
            b, next_b = (s[n + 1] + s[n + 1]) * b + (terms[firsts[n + 1] + k] - next_b), b
            c, next_c = (s[n + 2] + s[n + 2]) * c + (terms[firsts[n + 2] + k] - next_c), c
            d, next_d = (s[n + 3] + s[n + 3]) * d + (terms[firsts[n + 3] + k] - next_d), d
        s[n] = s[n] * a + (terms[firsts[n]] - next_a)
        s[n + 1] = s[n + 1] * b + (terms[firsts[n + 1]] - next_b)
        s[n + 2] = s[n + 2] * c + (terms[firsts[n + 2]] - next_c)
        s[n + 3] = s[n + 3] * d + (terms[firsts[n + 3]] - next_d)


@kernel("void(f8[::1], f8[::1], f8[::1], f8[:, :, ::1], f8[::1], f8[::1], f8[::1], u8[::1], f8[::1])")
def _tails(
    edges: Floats,
    below: Floats,
    above: Floats,
    series: Floats,
    t: Floats,
    cdf: Floats,
    sf: Floats,
    firsts: NDArray[np.uint64],
    means: Floats,
) -> None:
    i = 0
    for n in range(t.size):
        x = min(max(t[n], edges[0]), edges[-1])
        if not edges[i] <= x < edges[i + 1]:
            i = cell_of(edges, x, True)
        width = edges[i + 1] - edges[i]
        cdf[n], sf[n] = (x - edges[i]) / width, (edges[i + 1] - x) / width
        firsts[n] = (3 * i + (LEFT_MEAN if below[i] <= 0.5 else RIGHT_MEAN)) * (ORDER + 1)
        means[n] = 2.0 * cdf[n] - 1.0
    _evaluate_many(series.reshape(series.size), firsts, means)
    for n in range(t.size):
        i, gone, mean = int(firsts[n] // np.uint64(3 * (ORDER + 1))), cdf[n], means[n]
        if below[i] <= 0.5:
            cdf[n] = min(max(below[i] + gone * mean, below[i]), below[i + 1])
            if not cdf[n] > 0.5:
                sf[n] = 1.0 - cdf[n]
                continue
            mean = _evaluate(series, i, RIGHT_MEAN, 2.0 * gone - 1.0)
        sf[n] = min(max(above[i + 1] + sf[n] * mean, above[i + 1]), above[i])
        cdf[n] = 1.0 - sf[n]


def tails(edges: Floats, below: Floats, above: Floats, series: Floats, t: Floats) -> tuple[Floats, Floats]:
    """The cdf and the sf. The series are scaled so that a panel's mean is its mass."""
    cdf, sf, padded = np.empty(t.size), np.empty(t.size), (t.size + 3) & ~3
    _tails(edges, below, above, series, t, cdf, sf, np.zeros(padded, np.uint64), np.zeros(padded))
    return cdf, sf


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
