import math
from typing import ClassVar

from variated.distributions.estimation import Estimator, Support, standard, starts
from variated.distributions.families import MomentLocationScale
from variated.laws.common_densities import LOGISTIC
from variated.laws.law import Law
from variated.laws.transformed import TransformedLaw
from variated.laws.transforms import Affine


class Logistic(MomentLocationScale):
    """F(x) = 1 / (1 + e^−z), where z = (x − location)/scale."""

    example: ClassVar = {"location": 0, "scale": 1}
    standard: ClassVar = 0.0, math.pi * math.pi / 3.0

    def law(self) -> Law:
        return TransformedLaw(LOGISTIC, Affine(self.location, self.scale))

    @classmethod
    def estimator(cls) -> Estimator:
        return Estimator(
            Support.REAL,
            lambda data: {"location": data.mean(), "scale": 0.55 * data.sd()},
            standard.LOGISTIC.located,
            kinds=starts.LOCATED,
        )
