from typing import ClassVar

from variated.distributions.families import ShapeScale
from variated.distributions.law import Law, Moments
from variated.distributions.laws.charted import Charted, edge_density
from variated.distributions.laws.cores import LOG_EXPONENTIAL
from variated.distributions.laws.shapes import exponential_power_moments
from variated.distributions.laws.steps import Affine, Exp


class Weibull(ShapeScale):
    """F(x) = 1 − exp(−(x/scale)^shape)."""

    example: ClassVar = {"shape": 1.5, "scale": 2}

    def law(self) -> Law:
        ends = edge_density(self.shape, 1.0 / self.scale), 0.0
        return Charted(LOG_EXPONENTIAL, Affine(0.0, 1.0 / self.shape), Exp(self.scale), ends=ends)

    def moments(self) -> Moments | None:
        return exponential_power_moments(1.0 / self.shape, self.scale)
