import math
from typing import ClassVar

from variated.distributions.estimation import Estimator, Support, standard, starts
from variated.distributions.families import MomentLocationScale
from variated.laws.common_densities import GUMBEL
from variated.laws.law import Law
from variated.laws.transformed import TransformedLaw
from variated.laws.transforms import Affine


class Gumbel(MomentLocationScale):
    """The distribution of maxima: F(x) = exp(−e^−z), where z = (x − location)/scale."""

    example: ClassVar = {"location": 0, "scale": 1}
    standard: ClassVar = 0.5772156649015329, math.pi * math.pi / 6.0

    def law(self) -> Law:
        return TransformedLaw(GUMBEL, Affine(self.location, self.scale))

    @classmethod
    def estimator(cls) -> Estimator:
        return Estimator(
            Support.REAL,
            lambda data: dict(zip(("location", "scale"), starts.gumbel(data, data.x), strict=True)),
            standard.GUMBEL.located,
            kinds=starts.LOCATED,
        )
