from typing import ClassVar

from variated.distributions.families import ShapeScale
from variated.laws.common_densities import GUMBEL
from variated.laws.law import Law, Moments
from variated.laws.shapes import exponential_power_moments
from variated.laws.transformed import TransformedLaw
from variated.laws.transforms import Affine, Exp


class Frechet(ShapeScale):
    """F(x) = exp(−(x/scale)^−shape)."""

    example: ClassVar = {"shape": 5, "scale": 2}

    def law(self) -> Law:
        return TransformedLaw(GUMBEL, Affine(0.0, 1.0 / self.shape), Exp(self.scale), tail_index=self.shape)

    def moments(self) -> Moments | None:
        return exponential_power_moments(-1.0 / self.shape, self.scale)
