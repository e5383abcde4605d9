from typing import ClassVar

import numpy as np

from variated.distributions.estimation import Estimator, Kind, Support, standard
from variated.distributions.families import ShapeScale
from variated.laws.common_densities import EXPONENTIAL
from variated.laws.law import Law, Moments
from variated.laws.shapes import odds_moments
from variated.laws.transformed import TransformedLaw
from variated.laws.transforms import Affine, Exp


class Pareto(ShapeScale):
    """F(x) = 1 − (scale/x)^shape for x ≥ scale."""

    example: ClassVar = {"shape": 4.5, "scale": 2}

    def law(self) -> Law:
        return TransformedLaw(
            EXPONENTIAL, Affine(0.0, 1.0 / self.shape), Exp(self.scale), tail_index=self.shape
        )

    def moments(self) -> Moments:
        excess, variance = odds_moments(1.0, self.shape, self.scale)
        return self.scale + excess, variance

    @classmethod
    def estimator(cls) -> Estimator:
        return Estimator(
            Support.POSITIVE,
            lambda data: {"shape": 1.0 / data.mean(np.log(data.x / data.low)), "scale": data.low},
            lambda shape, scale: standard.EXPONENTIAL.exp(scale, shape),
            kinds={"scale": Kind.BELOW},
            exact=True,
            regular=False,
        )
