from typing import ClassVar

import numpy as np

from variated.distributions.families import Johnson
from variated.laws.common_densities import NORMAL
from variated.laws.law import Law, Moments
from variated.laws.transformed import TransformedLaw
from variated.laws.transforms import Affine, Sinh


class JohnsonSu(Johnson):
    """Johnson's unbounded distribution: gamma + delta·asinh((x − location)/scale) is a standard normal."""

    example: ClassVar = {"gamma": 1, "delta": 2, "location": 0, "scale": 1}

    def law(self) -> Law:
        return TransformedLaw(NORMAL, self.from_normal(), Sinh(), Affine(self.location, self.scale))

    def moments(self) -> Moments:
        spread, skew = 1.0 / (self.delta * self.delta), self.gamma / self.delta
        variance = 0.5 * np.expm1(spread) * (np.exp(spread) * np.cosh(2.0 * skew) + 1.0)
        return self.in_units(-np.exp(0.5 * spread) * np.sinh(skew), variance)
