import math
from typing import ClassVar

import numpy as np

from variated.distributions.estimation import Estimator, Kind, Support, standard
from variated.distributions.families import ExtremeValue
from variated.laws.common_densities import EXPONENTIAL
from variated.laws.law import Law, Moments


class GeneralizedPareto(ExtremeValue):
    """F(x) = 1 − (1 + shape·z)^(−1/shape) for z = (x − location)/scale ≥ 0."""

    example: ClassVar = {"shape": 0.2, "location": 0, "scale": 1}

    def law(self) -> Law:
        return self.bend(EXPONENTIAL)

    def moments(self) -> Moments:
        mean = 1.0 / (1.0 - self.shape) if self.shape < 1.0 else math.inf
        return self.in_units(mean, mean * mean / (1.0 - 2.0 * self.shape) if self.shape < 0.5 else math.inf)

    @classmethod
    def estimator(cls) -> Estimator:
        return Estimator(
            Support.POSITIVE,
            lambda data: {
                "shape": np.array([[0.0], [1.0]]),
                "scale": np.vstack([data.mean(), data.quantile(0.5)]),
            },
            lambda shape, scale: standard.EXPONENTIAL.bent(shape).located(0.0, scale),
            kinds={"shape": Kind.REAL},
        )
