import math
from typing import ClassVar

import numpy as np

from variated.distributions.families import LocationScale
from variated.laws.common_densities import GUMBEL
from variated.laws.law import Law, Moments
from variated.laws.transformed import TransformedLaw
from variated.laws.transforms import Affine


class Gumbel(LocationScale):
    """The law of maxima: F(x) = exp(−e^−z), where z = (x − location)/scale."""

    example: ClassVar = {"location": 0, "scale": 1}

    def law(self) -> Law:
        return TransformedLaw(GUMBEL, Affine(self.location, self.scale))

    def moments(self) -> Moments:
        return self.in_units(np.euler_gamma, math.pi * math.pi / 6.0)
