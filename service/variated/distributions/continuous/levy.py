from typing import ClassVar

import numpy as np

from variated.distributions.estimation import Estimator, Support, on_request, standard
from variated.distributions.families import LocationScale
from variated.laws.common_densities import LogInverseGamma
from variated.laws.law import Law
from variated.laws.transformed import TransformedLaw
from variated.laws.transforms import Affine, Exp


class Levy(LocationScale):
    """F(x) = erfc(√(scale / (2·(x − location)))) for x > location."""

    example: ClassVar = {"location": 0, "scale": 1}

    def law(self) -> Law:
        return TransformedLaw(
            LogInverseGamma(0.5), Exp(0.5), Affine(self.location, self.scale), tail_index=0.5
        )

    @classmethod
    def estimator(cls) -> Estimator:
        return Estimator(
            Support.POSITIVE,
            lambda data: {"scale": 1.0 / data.mean(1.0 / data.x)},
            lambda scale: standard.log_gamma(np.float64(0.5)).negated().exp(scale),
            exact=True,
            suits=on_request,
        )
