from typing import ClassVar

from variated.distributions.families import ShapeScale
from variated.distributions.law import Law, Moments
from variated.distributions.laws.charted import Charted
from variated.distributions.laws.cores import NORMAL
from variated.distributions.laws.steps import Affine, Asinh, Exp


class BirnbaumSaunders(ShapeScale):
    """The fatigue life law: F(x) = Φ((√(x/scale) − √(scale/x)) / shape)."""

    example: ClassVar = {"shape": 0.5, "scale": 2}

    def law(self) -> Law:
        return Charted(NORMAL, Affine(0.0, 0.5 * self.shape), Asinh(), Affine(0.0, 2.0), Exp(self.scale))

    def moments(self) -> Moments:
        square = self.shape * self.shape
        return self.scale * (1.0 + 0.5 * square), self.scale * self.scale * square * (1.0 + 1.25 * square)
