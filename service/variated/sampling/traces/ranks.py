"""Between Spearman correlations, with mid-ranks for ties, and those of the normals in a Gaussian copula.

A column's mid-rank is a step function of its normal, so the correlation of two is a power series in r.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from variated.distributions import Law
from variated.kernels import portable
from variated.kernels.arrays import Floats, floats
from variated.kernels.copula import hermite_coefficients, rank_correlations
from variated.methods.draw import Cancelled, stop_if
from variated.sampling.setups import SetupCache

# Grouping a column's values into so many cells moves a correlation by about 1/_CELLS².
_CELLS = 256
_EVEN_CUTS = np.arange(_CELLS + 1) / _CELLS
_TERMS = 4096
_HALVINGS = 30
_arrays: SetupCache[Floats] = SetupCache(16 << 20)


def gaussian_without_ties(spearman: Floats) -> Floats:
    """2·sin(πρ/6), the correlation of normals whose ranks have correlation ρ."""
    return np.where(abs(spearman) == 1, spearman, 2 * portable.sin_turns(spearman / 12))


class Ranks(NamedTuple):
    """How a column's values divide the uniforms: those between two `cuts` give one rank."""

    cuts: Floats

    @property
    def tied(self) -> bool:
        return self.cuts is not _EVEN_CUTS

    @property
    def scale(self) -> float:
        """One over the standard deviation of the mid-rank; 0 for a constant."""
        centred = self.cuts[:-1] + self.cuts[1:] - 1.0
        variance = 0.25 * portable.total(np.diff(self.cuts) * centred * centred)
        return 1.0 / math.sqrt(variance) if variance else 0.0

    def coefficients(self) -> Floats:
        steps, coefficients = portable.normal_quantile(self.cuts[1:-1]), np.empty(_TERMS)
        density = portable.exp(-0.5 * steps * steps) / math.sqrt(2 * math.pi)
        hermite_coefficients(
            steps, 0.5 * (self.cuts[2:] - self.cuts[:-2]) * density * self.scale, coefficients
        )
        return coefficients


def ranks_of(law: Law) -> Ranks:
    values = np.unique(law.idf(0.5 * (_EVEN_CUTS[:-1] + _EVEN_CUTS[1:])))
    cuts = np.unique(np.concatenate([floats([0, 1]), law.below(values), law.cdf(values)]))
    return Ranks(cuts if np.diff(cuts).max() > 2 / _CELLS else _EVEN_CUTS)


class RankCorrelations:
    """The map, pair by pair, from a Gaussian copula's matrix to the Spearman matrix of these columns."""

    def __init__(self, columns: Sequence[Ranks]) -> None:
        self._coefficients = np.stack([_arrays.get(ranks.cuts, ranks.coefficients) for ranks in columns])
        self._scales = floats([ranks.scale for ranks in columns])
        self._tied = np.array([ranks.tied for ranks in columns])
        self._cuts = np.ones((2, len(columns), max(ranks.cuts.size for ranks in columns)))
        for index, (cuts,) in enumerate(columns):
            self._cuts[:, index, : cuts.size] = cuts, 1.0 - cuts[::-1]

    def with_slopes(self, gaussian: Floats) -> tuple[Floats, Floats]:
        spearman, slopes = np.eye(len(gaussian)), np.zeros(gaussian.shape)
        rank_correlations(
            self._coefficients, self._cuts, self._scales, gaussian.clip(-1, 1), spearman, slopes
        )
        return spearman, slopes

    def spearman(self, gaussian: Floats) -> Floats:
        return self.with_slopes(gaussian)[0]

    def gaussian(self, spearman: Floats, cancelled: Cancelled) -> Floats:
        """The inverse, by bisection. It is ±1 for a pair that cannot reach its correlation."""
        sign = np.sign(spearman) * np.multiply.outer(self._scales > 0, self._scales > 0)
        tied = self._tied[:, None] | self._tied
        reachable = abs(spearman) < abs(self.spearman(sign * tied))
        size, step = np.zeros(spearman.shape), 0.5
        for _ in range(_HALVINGS):
            stop_if(cancelled)
            trial = (size + step) * reachable
            size = np.where(sign * self.spearman(sign * trial) <= abs(spearman), trial, size)
            step /= 2
        solved = np.where(tied, sign * np.where(reachable, size, 1.0), gaussian_without_ties(spearman))
        np.fill_diagonal(solved, 1.0)
        return solved
