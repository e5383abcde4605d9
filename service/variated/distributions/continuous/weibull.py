from typing import ClassVar

import numpy as np

from variated.distributions.estimation import Estimator, Parameters, Sample, Support, standard, starts
from variated.distributions.families import MomentShapeScale
from variated.kernels.arrays import Floats
from variated.kernels.portable import exp
from variated.kernels.variation import log_factorial, weibull_shape
from variated.laws.common_densities import LOG_EXPONENTIAL
from variated.laws.law import Law, Moments
from variated.laws.shapes import exponential_power_moments
from variated.laws.transformed import TransformedLaw, edge_density
from variated.laws.transforms import Affine, Exp


class Weibull(MomentShapeScale):
    """F(x) = 1 − exp(−(x/scale)^shape)."""

    example: ClassVar = {"shape": 1.5, "scale": 2}
    variations: ClassVar = 1e-17, 1e15

    def from_mean_and_sd(self, mean: Floats, sd: Floats) -> dict[str, Floats]:
        shape = weibull_shape(sd / mean)
        return {"shape": shape, "scale": mean * exp(-log_factorial(1.0 / shape))}

    def law(self) -> Law:
        ends = edge_density(self.shape, 1.0 / self.scale), 0.0
        return TransformedLaw(LOG_EXPONENTIAL, Affine(0.0, 1.0 / self.shape), Exp(self.scale), ends=ends)

    def moments(self) -> Moments | None:
        return exponential_power_moments(1.0 / self.shape, self.scale)

    @classmethod
    def estimator(cls) -> Estimator:
        def start(data: Sample) -> Parameters:
            location, spread = starts.gumbel(data, np.log(data.high / data.x))
            return {"shape": 1.0 / spread, "scale": data.high * np.exp(-location)}

        return Estimator(
            Support.POSITIVE,
            start,
            lambda shape, scale: standard.LOG_EXPONENTIAL.exp(scale, shape),
            shifts=True,
            mixes=True,
        )
