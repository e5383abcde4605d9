"""Standard variables with one set of parameters for each entry of an array, inverted without a table."""

from abc import ABC, abstractmethod

import numpy as np

from variated.kernels import beta_inverse, count_inverse, gamma_inverse
from variated.kernels.arrays import Floats
from variated.kernels.inline.incomplete_beta import GAMMA
from variated.kernels.portable import exp, log1p, normal_quantile
from variated.laws.law import Tails

Column = float | Floats
"""A number for each entry, or one for all."""
# A table holds the cdf as doubles, which near 1 are coarser than the tail beyond them.
_TABLE_ROUNDING = 1e-15


def spread(column: Column, size: int) -> Floats:
    """The column as an array that a kernel can read."""
    return np.ascontiguousarray(column) if isinstance(column, np.ndarray) else np.full(size, float(column))


def _normal_scores(below: Floats, above: Floats) -> Floats:
    return np.copysign(normal_quantile(np.minimum(below, above)), below - above)


class Standard(ABC):
    """No method changes its arguments. A result is NaN where only a set-up of its own can tell."""

    @abstractmethod
    def tails(self, t: Floats) -> Tails:
        """P(T ≤ t) and P(T > t), each accurate in its own tail."""

    @abstractmethod
    def inverse(self, below: Floats, above: Floats) -> Floats:
        """The least t with P(T ≤ t) > below. `above` is 1 − below, and the smaller of them is accurate."""

    def draw(self, u: Floats) -> Floats:
        return self.inverse(u, 1.0 - u)


class LogOdds(Standard):
    """ln(B/(1 − B)) − ln(alpha/beta) for a beta variable B."""

    def __init__(self, alpha: Column, beta: Column) -> None:
        self._shapes = alpha, beta

    def tails(self, t: Floats) -> Tails:
        below, above = np.empty(t.size), np.empty(t.size)
        alpha, beta = (spread(shape, t.size) for shape in self._shapes)
        beta_inverse.beta_tails(alpha, beta, t, below, above)
        return below, above

    def inverse(self, below: Floats, above: Floats) -> Floats:
        t = _normal_scores(below, above)
        alpha, beta = (spread(shape, t.size) for shape in self._shapes)
        beta_inverse.beta_inverse(alpha, beta, below, above, t)
        return t


class LogGamma(LogOdds):
    """ln(G/shape) for a standard gamma variable G."""

    def __init__(self, shape: Column) -> None:
        super().__init__(shape, GAMMA)

    def inverse(self, below: Floats, above: Floats) -> Floats:
        shape, z = spread(self._shapes[0], below.size), _normal_scores(below, above)
        large = shape >= gamma_inverse.LARGE_SHAPE
        if large.any():
            t = np.empty(z.size)
            gamma_inverse.expand_large(shape, z, t)
            small = np.flatnonzero(~large)
            t[small] = self._of_small_shapes(shape[small], below[small], z[small])
        else:
            t = self._of_small_shapes(shape, below, z)
        if (left := np.flatnonzero(np.isnan(t))).size:
            t[left] = LogOdds(shape[left], GAMMA).inverse(below[left], above[left])
        return t

    @staticmethod
    def _of_small_shapes(shape: Floats, below: Floats, z: Floats) -> Floats:
        t, peak, settled = np.empty(z.size), np.empty(z.size), np.empty(z.size, np.bool_)
        gamma_inverse.guess_small(shape, below, z, t, peak)
        gamma_inverse.refine_small(shape, below, peak, t, settled)
        if (left := np.flatnonzero(~settled)).size:
            again, settled = t[left], settled[left]
            gamma_inverse.refine_small(shape[left], below[left], peak[left], again, settled)
            t[left] = np.where(settled, again, np.nan)
        return t


class Counts(Standard):
    """Poisson, binomial or negative binomial, in the terms of `kernels.count_inverse`."""

    def __init__(self, mean: Column, n: Column = 0.0, p: Column = 0.0) -> None:
        self._parameters = mean, n, p

    def tails(self, t: Floats) -> Tails:
        below, above = np.empty(t.size), np.empty(t.size)
        mean, n, p = (spread(column, t.size) for column in self._parameters)
        count_inverse.count_tails(mean, n, p, np.floor(t), below, above)
        certain = (mean == 0.0) | (p == 1.0)
        return np.where(certain, t >= mean, below), np.where(certain, t < mean, above)

    def inverse(self, below: Floats, above: Floats) -> Floats:
        return self._invert(below, above, _normal_scores(below, above), 0.0)

    def draw(self, u: Floats) -> Floats:
        return self._invert(u, None, normal_quantile(u), _TABLE_ROUNDING)

    def _invert(self, below: Floats, above: Floats | None, z: Floats, slack: float) -> Floats:
        mean, n, p = (spread(column, z.size) for column in self._parameters)
        counts = np.empty(z.size)
        if count_inverse.settle_counts(mean, n, p, below, z, counts):
            left = np.flatnonzero(np.isnan(counts))
            mean, n, p, below = mean[left], n[left], p[left], below[left]
            above = 1.0 - below if above is None else above[left]
            found = self._guesses(n, p, below, above)
            count_inverse.search_counts(mean, n, p, below, above, z[left], found, slack)
            counts[left] = found
        return counts

    @staticmethod
    def _guesses(n: Floats, p: Floats, below: Floats, above: Floats) -> Floats:
        """A negative binomial that is too skewed for the kernel's own guess is nearly a gamma variable."""
        guesses = np.full(n.size, np.nan)
        if (skewed := np.flatnonzero((p < -1.0) & (p * p > n * n * n * n * n / 144.0))).size:
            n = n[skewed]
            gamma = n * exp(LogGamma(n).inverse(below[skewed], above[skewed]))
            guesses[skewed] = gamma / log1p(-1.0 / p[skewed]) - 0.5 * (n - 1.0)
        return guesses
