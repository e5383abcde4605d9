"""Poisson, binomial and negative binomial counts, each with its own parameters, inverted without a table."""

import numpy as np

from variated.kernels import count_inverse
from variated.kernels.arrays import Floats
from variated.kernels.portable import exp, log1p, normal_quantile
from variated.laws.law import Tails
from variated.varying.columns import Column, spread
from variated.varying.shapes import LogGamma, normal_scores
from variated.varying.standard import Standard, count_error

# A table holds the cdf as doubles, which near 1 are coarser than the tail beyond them.
_TABLE_ROUNDING = 1e-15


class Counts(Standard):
    """The parameters are those of `kernels.count_inverse`."""

    discrete = integer = has_masses = True

    def __init__(self, mean: Column, n: Column = 0.0, p: Column = 0.0) -> None:
        self._parameters = mean, n, p

    def tails(self, t: Floats) -> Tails:
        below, above = np.empty(t.size), np.empty(t.size)
        mean, n, p = (spread(column, t.size) for column in self._parameters)
        count_inverse.count_tails(mean, n, p, np.floor(t), below, above)
        certain = (mean == 0.0) | (p == 1.0)
        return np.where(certain, t >= mean, below), np.where(certain, t < mean, above)

    def inverse(self, below: Floats, above: Floats) -> Floats:
        return self._invert(below, above, normal_scores(below, above), 0.0)

    def draw(self, u: Floats) -> Floats:
        return self._invert(u, None, normal_quantile(u), _TABLE_ROUNDING)

    def reach(self, depth: Column) -> tuple[Column, Column]:
        # Bernstein's inequality, loosened so that it needs no root.
        mean, _, p = self._parameters
        return 0.0, 2.0 * mean + 2.0 * depth * (1.0 + np.abs(p))

    def error(self) -> Column:
        mean, _, p = self._parameters
        return count_error(mean, np.sqrt(mean * (1.0 - p)))

    def _invert(self, below: Floats, above: Floats | None, z: Floats, slack: float) -> Floats:
        mean, n, p = (spread(column, z.size) for column in self._parameters)
        counts = np.empty(z.size)
        if count_inverse.settle_counts(mean, n, p, below, z, counts):
            left = np.flatnonzero(np.isnan(counts))
            mean, n, p, below, z = mean[left], n[left], p[left], below[left], z[left]
            above = 1.0 - below if above is None else above[left]
            found = _guesses(n, p, below, above, z)
            count_inverse.search_counts(mean, n, p, below, above, z, found, slack)
            counts[left] = found
        return counts


def _guesses(n: Floats, p: Floats, below: Floats, above: Floats, z: Floats) -> Floats:
    """A negative binomial that is too skewed for the kernel's own guess is nearly a gamma variable."""
    guesses = np.full(n.size, np.nan)
    if (skewed := np.flatnonzero((p < -1.0) & (p * p > n * n * n * n * n / 144.0))).size:
        n = n[skewed]
        gamma = n * exp(LogGamma(n).quick_inverse(below[skewed], above[skewed], z[skewed]))
        guesses[skewed] = gamma / log1p(-1.0 / p[skewed]) - 0.5 * (n - 1.0)
    return guesses
