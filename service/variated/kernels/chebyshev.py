"""A density as Chebyshev series on adjoining panels: fitting, both tails of its cdf, and their inverse.

A panel keeps three series in s ∈ [−1, 1]: the density, its mean to the left of s, and its mean to the right.
A tail is a distance times one of those means, so it keeps its relative accuracy as the distance shrinks.
"""

import numpy as np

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
    return s * this + (series[panel, which, 0] - following)


@kernel("void(f8[:, ::1], f8[:, ::1], f8[:, :, ::1], f8[::1])")
def _fit(samples: Floats, transform: Floats, series: Floats, means: Floats) -> None:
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


def fit(samples: Floats) -> tuple[Floats, Floats]:
    """The three series of each panel and its mean, from the density at its `FRACTIONS`."""
    series, means = np.zeros((len(samples), 3, ORDER + 1)), np.empty(len(samples))
    _fit(samples, _TRANSFORM, series, means)
    return series, means


@kernel("void(f8[::1], f8[::1], f8[::1], f8[:, :, ::1], f8[::1], f8[::1], f8[::1])")
def tails(
    edges: Floats, below: Floats, above: Floats, series: Floats, t: Floats, cdf: Floats, sf: Floats
) -> None:
    """The series are scaled so that a panel's mean is its mass."""
    i = 0
    for n in range(t.size):
        x = min(max(t[n], edges[0]), edges[-1])
        if not edges[i] <= x < edges[i + 1]:
            i = cell_of(edges, x, True)
        width = edges[i + 1] - edges[i]
        gone = (x - edges[i]) / width
        lower = 1.0
        if below[i] <= 0.5:
            lower = below[i] + gone * _evaluate(series, i, LEFT_MEAN, 2.0 * gone - 1.0)
            lower = min(max(lower, below[i]), below[i + 1])
        upper = 1.0 - lower
        if lower > 0.5:
            upper = above[i + 1] + (edges[i + 1] - x) / width * _evaluate(
                series, i, RIGHT_MEAN, 2.0 * gone - 1.0
            )
            upper = min(max(upper, above[i + 1]), above[i])
            lower = 1.0 - upper
        cdf[n] = lower
        sf[n] = upper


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
