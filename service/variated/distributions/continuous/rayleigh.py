import math
from typing import ClassVar

import numpy as np
from pydantic import Field

from variated.distributions.domains import Positive
from variated.distributions.estimation import Estimator, Support, standard
from variated.distributions.model import Distribution
from variated.laws.common_densities import LOG_EXPONENTIAL
from variated.laws.law import Law, Moments
from variated.laws.transformed import TransformedLaw
from variated.laws.transforms import Affine, Exp


class Rayleigh(Distribution):
    """F(x) = 1 − exp(−x² / (2·scale²))."""

    example: ClassVar = {"scale": 2}

    scale: Positive = Field(1.0, description="The mode.")

    def law(self) -> Law:
        return TransformedLaw(LOG_EXPONENTIAL, Affine(0.0, 0.5), Exp(self.scale * math.sqrt(2.0)))

    def moments(self) -> Moments:
        return self.scale * math.sqrt(0.5 * math.pi), self.scale * self.scale * (2.0 - 0.5 * math.pi)

    @classmethod
    def estimator(cls) -> Estimator:
        return Estimator(
            Support.POSITIVE,
            lambda data: {"scale": np.sqrt(0.5 * data.mean(data.x * data.x))},
            lambda scale: standard.LOG_EXPONENTIAL.exp(np.sqrt(2.0) * scale, 2.0),
            exact=True,
        )
