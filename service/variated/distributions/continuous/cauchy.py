from typing import ClassVar

import numpy as np

from variated.distributions.estimation import Curve, Estimator, Support, starts
from variated.distributions.families import LocationScale
from variated.laws.law import Law
from variated.laws.shapes import student_law


class Cauchy(LocationScale):
    """f(x) = 1 / (π·scale·(1 + z²)), where z = (x − location)/scale."""

    example: ClassVar = {"location": 0, "scale": 1}

    def law(self) -> Law:
        return student_law(1.0, self.location, self.scale)

    @classmethod
    def estimator(cls) -> Estimator:
        curve = Curve(
            lambda z: -np.log(np.pi * (1.0 + z * z)),
            lambda z: (np.arctan2(1.0, -z) / np.pi, np.arctan2(1.0, z) / np.pi),
        )
        return Estimator(Support.REAL, starts.quartiles, curve.located, kinds=starts.LOCATED)
