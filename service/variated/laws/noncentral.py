"""A gamma variable whose shape is raised by a Poisson count, and the laws made from it."""

import math

import numpy as np

from variated.fields import require
from variated.kernels.arrays import Floats
from variated.kernels.portable import exp, expm1, log
from variated.kernels.special import log_poisson_gamma
from variated.laws.law import Law
from variated.laws.standard_density import StandardDensity
from variated.laws.transformed import TransformedLaw, edge_density
from variated.laws.transforms import Affine, Exp


class LogNoncentralGamma(StandardDensity):
    """ln(G/centre), where G is a standard gamma variable of shape `shape` + Poisson(`extra`)."""

    cost = 4

    def __init__(self, shape: float, extra: float) -> None:
        self._shape, self._extra = shape, extra
        self.centre = max(shape + extra, 1.0)
        self.width = 1.0 / math.sqrt(self.centre)
        self._log_centre = log(self.centre)

    def log_density(self, t: Floats) -> Floats:
        shape, extra = np.full(t.size, self._shape), np.full(t.size, self._extra)
        surplus = (self._shape + self._extra - self.centre - 1.0) - self.centre * expm1(t)
        return log_poisson_gamma(shape, extra, self.centre * exp(t), self._log_centre + t, surplus)


def normal_length_law(dimensions: int, distance: float, sigma: float) -> Law:
    """The length of a vector of one or two independent normals, whose centre is `distance` from 0."""
    rule = f"be 0, or within the supported range from {1e-50 * distance:g} up"
    require(distance <= 1e50 * sigma, "sigma", rule)
    extra = 0.5 * (distance / sigma) * (distance / sigma)
    core = LogNoncentralGamma(0.5 * dimensions, extra)
    ends = edge_density(dimensions, math.sqrt(2.0 / math.pi) * exp(-extra) / sigma), 0.0
    return TransformedLaw(core, Affine(0.0, 0.5), Exp(sigma * math.sqrt(2.0 * core.centre)), ends=ends)
