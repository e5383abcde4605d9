import math
from typing import ClassVar

from variated.distributions.families import LocationScale
from variated.laws.common_densities import LOGISTIC
from variated.laws.law import Law, Moments
from variated.laws.transformed import TransformedLaw
from variated.laws.transforms import Affine


class Logistic(LocationScale):
    """F(x) = 1 / (1 + e^−z), where z = (x − location)/scale."""

    example: ClassVar = {"location": 0, "scale": 1}

    def law(self) -> Law:
        return TransformedLaw(LOGISTIC, Affine(self.location, self.scale))

    def moments(self) -> Moments:
        return self.in_units(0.0, math.pi * math.pi / 3.0)
