from typing import ClassVar

import numpy as np

from variated.distributions.estimation import Estimator, Parameters, Sample, Support, standard, starts
from variated.distributions.families import MomentLocationScale
from variated.kernels.arrays import Floats
from variated.laws.common_densities import EXPONENTIAL
from variated.laws.law import Law
from variated.laws.standard_density import Symmetric
from variated.laws.transformed import TransformedLaw
from variated.laws.transforms import Affine


class _DoubleExponential(Symmetric):
    half = EXPONENTIAL

    def log_density(self, t: Floats) -> Floats:
        return -abs(t)


class Laplace(MomentLocationScale):
    """f(x) = e^−|z| / (2·scale), where z = (x − location)/scale."""

    example: ClassVar = {"location": 0, "scale": 1}
    standard: ClassVar = 0.0, 2.0

    def law(self) -> Law:
        return TransformedLaw(_DoubleExponential(), Affine(self.location, self.scale))

    @classmethod
    def estimator(cls) -> Estimator:
        def start(data: Sample) -> Parameters:
            median = data.quantile(0.5)
            return {"location": median, "scale": data.mean(abs(data.x - median))}

        curve = standard.EXPONENTIAL.mixed(0.5, standard.EXPONENTIAL.negated())._replace(
            logpdf=lambda z: -abs(z) - np.log(2.0)
        )
        return Estimator(Support.REAL, start, curve.located, kinds=starts.LOCATED, exact=True, regular=False)
