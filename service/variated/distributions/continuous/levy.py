from typing import ClassVar

from variated.distributions.families import LocationScale
from variated.laws.common_densities import LogInverseGamma
from variated.laws.law import Law
from variated.laws.transformed import TransformedLaw
from variated.laws.transforms import Affine, Exp


class Levy(LocationScale):
    """F(x) = erfc(√(scale / (2·(x − location)))) for x > location."""

    example: ClassVar = {"location": 0, "scale": 1}

    def law(self) -> Law:
        return TransformedLaw(
            LogInverseGamma(0.5), Exp(0.5), Affine(self.location, self.scale), tail_index=0.5
        )
