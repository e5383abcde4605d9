from typing import ClassVar

from variated.distributions.families import ShapeScale
from variated.distributions.law import Law, Moments
from variated.distributions.laws.charted import Charted
from variated.distributions.laws.cores import GUMBEL
from variated.distributions.laws.shapes import exponential_power_moments
from variated.distributions.laws.steps import Affine, Exp


class Frechet(ShapeScale):
    """F(x) = exp(−(x/scale)^−shape)."""

    example: ClassVar = {"shape": 5, "scale": 2}

    def law(self) -> Law:
        return Charted(GUMBEL, Affine(0.0, 1.0 / self.shape), Exp(self.scale), tail_index=self.shape)

    def moments(self) -> Moments | None:
        return exponential_power_moments(-1.0 / self.shape, self.scale)
