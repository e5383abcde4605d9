from typing import ClassVar

from variated.distributions.families import ShapeScale
from variated.distributions.law import Law, Moments
from variated.distributions.laws.charted import Charted
from variated.distributions.laws.cores import EXPONENTIAL
from variated.distributions.laws.shapes import odds_moments
from variated.distributions.laws.steps import Affine, Expm1


class Lomax(ShapeScale):
    """Pareto's law moved to start at 0: F(x) = 1 − (1 + x/scale)^−shape."""

    example: ClassVar = {"shape": 4.5, "scale": 2}

    def law(self) -> Law:
        steps = Affine(0.0, 1.0 / self.shape), Expm1(), Affine(0.0, self.scale)
        return Charted(EXPONENTIAL, *steps, tail_index=self.shape)

    def moments(self) -> Moments:
        return odds_moments(1.0, self.shape, self.scale)
