from typing import ClassVar

import numpy as np
from pydantic import Field

from variated.distributions.domains import Positive
from variated.distributions.estimation import Curve, Estimator, Numbers, Parameters, Sample, Support, standard
from variated.distributions.model import Distribution
from variated.laws.common_densities import EXPONENTIAL
from variated.laws.law import Law
from variated.laws.transformed import TransformedLaw
from variated.laws.transforms import Affine, Log1p


class Gompertz(Distribution):
    """F(x) = 1 − exp(−shape·(e^(rate·x) − 1))."""

    example: ClassVar = {"shape": 0.2, "rate": 1.5}

    shape: float = Field(ge=1e-100, le=1e100, description="The hazard at 0, over the rate.")
    rate: Positive = Field(description="How fast the hazard grows.")

    def law(self) -> Law:
        return TransformedLaw(
            EXPONENTIAL, Affine(0.0, 1.0 / self.shape), Log1p(), Affine(0.0, 1.0 / self.rate)
        )

    @classmethod
    def estimator(cls) -> Estimator:
        def start(data: Sample) -> Parameters:
            # The likeliest shape for this rate.
            rate = np.minimum(1.0 / data.sd(), 200.0 / data.high)
            return {"hazard": rate / data.mean(np.expm1(rate * data.x)), "rate": rate}

        def curve(hazard: Numbers, rate: Numbers) -> Curve:
            return standard.EXPONENTIAL.through(
                lambda x: (hazard / rate * np.expm1(rate * x), np.log(hazard) + rate * x)
            )

        return Estimator(
            Support.POSITIVE, start, curve, lambda hazard, rate: {"shape": hazard / rate, "rate": rate}
        )
