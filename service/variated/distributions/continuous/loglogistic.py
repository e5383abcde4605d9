from typing import ClassVar

from variated.distributions.families import ShapeScale
from variated.laws.common_densities import LOGISTIC
from variated.laws.law import Law
from variated.laws.transformed import TransformedLaw, edge_density
from variated.laws.transforms import Affine, Exp


class Loglogistic(ShapeScale):
    """F(x) = 1 / (1 + (x/scale)^−shape)."""

    example: ClassVar = {"shape": 5, "scale": 2}

    def law(self) -> Law:
        ends = edge_density(self.shape, 1.0 / self.scale), 0.0
        return TransformedLaw(
            LOGISTIC, Affine(0.0, 1.0 / self.shape), Exp(self.scale), ends=ends, tail_index=self.shape
        )
