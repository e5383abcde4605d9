from typing import ClassVar

from variated.distributions.families import LocationScale
from variated.distributions.law import Law
from variated.distributions.laws.charted import Charted
from variated.distributions.laws.cores import LogInverseGamma
from variated.distributions.laws.steps import Affine, Exp


class Levy(LocationScale):
    """F(x) = erfc(√(scale / (2·(x − location)))) for x > location."""

    example: ClassVar = {"location": 0, "scale": 1}

    def law(self) -> Law:
        return Charted(LogInverseGamma(0.5), Exp(0.5), Affine(self.location, self.scale), tail_index=0.5)
