from typing import ClassVar

from variated.distributions.families import ShapeScale
from variated.distributions.law import Law, Moments
from variated.distributions.laws.charted import Charted
from variated.distributions.laws.cores import EXPONENTIAL
from variated.distributions.laws.shapes import odds_moments
from variated.distributions.laws.steps import Affine, Exp


class Pareto(ShapeScale):
    """F(x) = 1 − (scale/x)^shape for x ≥ scale."""

    example: ClassVar = {"shape": 4.5, "scale": 2}

    def law(self) -> Law:
        return Charted(EXPONENTIAL, Affine(0.0, 1.0 / self.shape), Exp(self.scale), tail_index=self.shape)

    def moments(self) -> Moments:
        excess, variance = odds_moments(1.0, self.shape, self.scale)
        return self.scale + excess, variance
