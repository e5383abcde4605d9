from typing import ClassVar

from variated.distributions.families import ShapeScale
from variated.distributions.law import Law
from variated.distributions.laws.charted import Charted, edge_density
from variated.distributions.laws.cores import LOGISTIC
from variated.distributions.laws.steps import Affine, Exp


class Loglogistic(ShapeScale):
    """F(x) = 1 / (1 + (x/scale)^−shape)."""

    example: ClassVar = {"shape": 5, "scale": 2}

    def law(self) -> Law:
        ends = edge_density(self.shape, 1.0 / self.scale), 0.0
        return Charted(
            LOGISTIC, Affine(0.0, 1.0 / self.shape), Exp(self.scale), ends=ends, tail_index=self.shape
        )
