"""Newton's method for many likelihoods at once, with derivatives by differences.

The axes along which it takes differences are refitted to the curvature at every step. So it needs no hint of
units, or of how the parameters depend on one another. Its work is bounded by a number of steps.
"""

import functools
import itertools
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from variated.distributions.estimation import Numbers
from variated.kernels.arrays import Floats
from variated.methods.draw import Cancelled, stop_if

Terms = Callable[[Floats, Numbers], tuple[Floats, Floats]]
"""From points (trials, rows, k) and the rows' numbers to each observation's log-likelihood and share."""

_LONGEST_MOVE = 2.0
_LONGEST_AXIS = 3.0
_PATIENCE = 6
# Coordinates are logarithms and the like. With a standard error this large, one is not held by the data.
_LOOSEST = 30.0


class Found(NamedTuple):
    points: Floats
    log_likelihoods: Floats
    peaks: Numbers
    """Whether each is a strict maximum, rather than a place on the way to a limit."""


def _means(terms: Terms, points: Floats, rows: Numbers) -> Floats:
    values, shares = terms(points, rows)
    means = np.einsum("trm,rm->tr", values, shares)
    return np.where(np.isfinite(means), means, -np.inf)


@functools.cache
def _stencil(k: int) -> Floats:
    unit = np.eye(k)
    pairs = [unit[i] + unit[j] for i, j in itertools.combinations(range(k), 2)]
    return np.array([*unit, *-unit, *pairs])


def _along(points: Floats, axes: Floats, offsets: Floats) -> Floats:
    moved: Floats = points + np.einsum("rij,tj->tri", axes, offsets)
    return moved


def _hessian(
    terms: Terms, points: Floats, axes: Floats, rows: Numbers, here: Floats
) -> tuple[Floats, Floats]:
    k, h = points.shape[1], 1e-3
    rises = (_means(terms, _along(points, axes, h * _stencil(k)), rows) - here).T
    up, down = rises[:, :k], rises[:, k : 2 * k]
    curvature = np.eye(k) * (up + down)[:, None]
    for place, (i, j) in enumerate(itertools.combinations(range(k), 2)):
        curvature[:, i, j] = curvature[:, j, i] = rises[:, 2 * k + place] - up[:, i] - up[:, j]
    return (up - down) / (2.0 * h), -curvature / (h * h)


def _scores(terms: Terms, points: Floats, axes: Floats, rows: Numbers, here: Floats) -> tuple[Floats, Floats]:
    """The outer product of the scores stands for the curvature (Berndt, Hall, Hall and Hausman, 1974)."""
    k, h = points.shape[1], 1e-4
    values, shares = terms(_along(points, axes, h * np.eye(k + 1, k)), rows)
    scores = ((values[:k] - values[k]) / h).transpose(1, 0, 2)
    weighted = scores * shares[:, None]
    return weighted.sum(axis=2), np.einsum("rim,rjm->rij", weighted, scores)


class Effort(NamedTuple):
    derivatives: Callable[[Terms, Floats, Floats, Numbers, Floats], tuple[Floats, Floats]]
    steps: int
    tolerance: float
    """The gain in log-likelihood that is not worth another step."""
    lengths: tuple[tuple[float, ...], ...]
    """Multiples of Newton's step. A group is tried only where the one before it gained nothing."""


THOROUGH = Effort(_hessian, 60, 1e-6, ((3.0, 1.0, 0.4), (0.15, 0.04, 0.01, 1e-3, 1e-5)))
QUICK = Effort(_scores, 12, 0.02, ((1.0,), (0.4, 0.1, 0.01)))
"""For resamples, which start from the parameters that made them."""


def climb(terms: Terms, k: int, sizes: Floats, reach: Floats, effort: Effort, cancelled: Cancelled) -> Found:
    """From 0 in each of k coordinates. For each row, `reach` is a first guess at the length of an axis."""
    points, axes = np.zeros((sizes.size, k)), np.eye(k) * reach[:, None, None]
    heights = _means(terms, points[None], np.arange(sizes.size))[0]
    peaks, idle = np.full(sizes.size, k == 0), np.zeros(sizes.size)
    rows = np.flatnonzero(np.isfinite(heights) & ~peaks)
    for _ in range(effort.steps):
        if not rows.size:
            break
        stop_if(cancelled)
        before, size = heights[rows], sizes[rows]
        slope, curvature = effort.derivatives(terms, points[rows], axes[rows], rows, before)
        blind = ~np.isfinite(slope.sum(axis=1) + curvature.sum(axis=(1, 2)))
        slope[blind], curvature[blind] = 0.0, 1e4 * np.eye(k)
        bends, turn = np.linalg.eigh(curvature)
        turned, slope = axes[rows] @ turn, np.einsum("rij,ri->rj", turn, slope)
        firmness, lengths = np.maximum(abs(bends), 1e-12), abs(turned).max(axis=1)
        move = np.clip(slope / firmness, -_LONGEST_MOVE / lengths, _LONGEST_MOVE / lengths)
        _advance(terms, points, heights, rows, np.einsum("rij,rj->ri", turned, move), effort)

        stretch = np.minimum(np.clip(firmness**-0.5, 0.01, 30.0), _LONGEST_AXIS / lengths)
        axes[rows] = turned * stretch[:, None]
        trusted = (abs(np.log10(stretch)) < 1.0).all(axis=1)
        promised = 0.5 * size * (slope * move).sum(axis=1)
        error = (lengths / np.sqrt(size[:, None] * firmness)).max(axis=1)
        peaks[rows] = trusted & (promised < 1e-3) & (bends[:, 0] > 0.0) & (error < _LOOSEST)
        idle[rows] = np.where(size * (heights[rows] - before) > effort.tolerance, 0.0, idle[rows] + 1.0)
        rows = rows[~(trusted & (promised < effort.tolerance)) & (idle[rows] < _PATIENCE)]
    return Found(points, heights * sizes, peaks)


def _advance(
    terms: Terms, points: Floats, heights: Floats, rows: Numbers, move: Floats, effort: Effort
) -> None:
    for lengths in effort.lengths:
        trials = points[rows] + np.array(lengths)[:, None, None] * move
        reached = _means(terms, trials, rows)
        best = reached.argmax(axis=0), np.arange(rows.size)
        gained = reached[best] > heights[rows]
        points[rows[gained]], heights[rows[gained]] = trials[best][gained], reached[best][gained]
        rows, move = rows[~gained], move[~gained]
        if not rows.size:
            return
