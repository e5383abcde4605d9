"""The multivariate normal distribution, whose covariance may be singular."""

import math
from collections.abc import Sequence

import numpy as np

from variated.errors import InvalidInput
from variated.fields import require
from variated.kernels import portable
from variated.kernels.arrays import Flags, Floats, floats
from variated.kernels.matrices import product
from variated.sampling.vectors.base import Moments, VectorSampler

# On the scale of correlations: what counts as no variance, and what rounding may be blamed for.
_NEGLIGIBLE, _TOLERANCE = 1e-12, 1e-6


class MultivariateNormal(VectorSampler):
    """means + L·z, where L·Lᵀ is the covariance and each z is the normal quantile of a uniform."""

    def __init__(self, means: Sequence[float], covariance: Sequence[Sequence[float]]) -> None:
        self._means, self.width = floats(means), len(means)
        square = len(covariance) == self.width and all(len(row) == self.width for row in covariance)
        require(square, "covariance", f"have {self.width} rows of {self.width} numbers, as means has")
        matrix = floats(covariance)
        _refuse(np.diag(matrix.diagonal() < 0), "have variances of 0 or more on its diagonal")
        self._sds = np.sqrt(matrix.diagonal())
        largest = np.multiply.outer(self._sds, self._sds)
        _refuse(abs(matrix - matrix.T) > _TOLERANCE * largest, "be symmetric")
        _refuse(
            abs(matrix) > (1 + _TOLERANCE) * largest,
            "hold no covariance larger than the product of its two standard deviations",
        )
        correlation = 0.5 * (matrix + matrix.T) / np.where(largest > 0, largest, 1.0)
        self._factor = self._sds[:, None] * _pivoted_cholesky(correlation)
        self.nbytes = self._factor.nbytes

    def transform(self, u: Floats) -> Floats:
        portable.normal_quantile.in_place(u.ravel())
        values = product(self._factor, u.T)
        values += self._means[:, None]
        return np.ascontiguousarray(values.T)

    def moments(self) -> Moments:
        return self._means, self._sds


def _refuse(broken: Flags, rule: str) -> None:
    if broken.any():
        row, column = np.argwhere(broken)[0]
        raise InvalidInput(f"covariance must {rule}.", f"/covariance/{row}/{column}")


def _pivoted_cholesky(rest: Floats) -> Floats:
    """It keeps the order given, but puts off an entry whose remaining variance is too small to divide by."""
    factor = np.zeros_like(rest)
    while (largest := rest.diagonal().max()) > _NEGLIGIBLE:
        pivot = int(np.argmax(rest.diagonal() >= 0.01 * largest))
        if abs(rest[pivot]).max() > 2 * largest:
            # No valid matrix has this, so what is left is rounding or a mistake.
            break
        factor[:, pivot] = loadings = rest[pivot] / math.sqrt(rest[pivot, pivot])
        first = int(np.argmax(loadings != 0))
        rest[first:, first:] -= np.multiply.outer(loadings[first:], loadings[first:])
        rest[pivot] = rest[:, pivot] = 0.0
    if abs(rest).max() > _TOLERANCE:
        raise InvalidInput(
            "covariance is not positive semi-definite, so no distribution has it. Give it with more digits, "
            "or draw a trace of normal columns with match_correlation, which uses the nearest valid matrix.",
            "/covariance",
        )
    return factor
