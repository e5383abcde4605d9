from typing import ClassVar

import numpy as np

from variated.distributions.estimation import Estimator, Parameters, Sample, Support, standard, starts
from variated.distributions.families import ShapeScale
from variated.laws.common_densities import GUMBEL
from variated.laws.law import Law, Moments
from variated.laws.shapes import exponential_power_moments
from variated.laws.transformed import TransformedLaw
from variated.laws.transforms import Affine, Exp


class Frechet(ShapeScale):
    """F(x) = exp(−(x/scale)^−shape)."""

    example: ClassVar = {"shape": 5, "scale": 2}

    def law(self) -> Law:
        return TransformedLaw(GUMBEL, Affine(0.0, 1.0 / self.shape), Exp(self.scale), tail_index=self.shape)

    def moments(self) -> Moments | None:
        return exponential_power_moments(-1.0 / self.shape, self.scale)

    @classmethod
    def estimator(cls) -> Estimator:
        def start(data: Sample) -> Parameters:
            location, spread = starts.gumbel(data, np.log(data.x / data.high))
            return {"shape": 1.0 / spread, "scale": data.high * np.exp(location)}

        return Estimator(Support.POSITIVE, start, lambda shape, scale: standard.GUMBEL.exp(scale, shape))
