import math
from typing import ClassVar

import numpy as np
from pydantic import Field

from variated.distributions.domains import Positive
from variated.distributions.estimation import Curve, Estimator, Numbers, Parameters, Sample, Support
from variated.distributions.mean_and_sd import MeanAndSd
from variated.distributions.model import replaceable
from variated.fields import require
from variated.kernels.arrays import Floats
from variated.kernels.portable import exp_excess, log
from variated.laws.law import Law, Moments
from variated.laws.standard_density import StandardDensity
from variated.laws.transformed import TransformedLaw
from variated.laws.transforms import Exp


class _LogInverseGaussian(StandardDensity):
    """ln(X/mean), where `ratio` is shape/mean."""

    def __init__(self, ratio: float) -> None:
        self._ratio = ratio
        self.width = 1.0 / math.sqrt(max(ratio, 1.0))
        self.landmarks = (log(ratio), 0.0) if ratio < 1.0 else (0.0,)

    def log_density(self, t: Floats) -> Floats:
        return -0.5 * (t + self._ratio * (exp_excess(t) + exp_excess(-t)))


class InverseGaussian(MeanAndSd):
    """Wald's distribution: f(x) = √(shape / (2π·x³))·exp(−shape·(x − mean)² / (2·mean²·x))."""

    example: ClassVar = {"mean": 2, "shape": 3}
    alternatives: ClassVar = (("mean", "shape"), ("mean", "sd"))
    variations: ClassVar = 1e-14, 1e14

    mean: Positive = Field(description="The mean.")
    shape: Positive = replaceable("λ; the variance is mean³/shape.")

    def from_mean_and_sd(self, mean: Floats, sd: Floats) -> dict[str, Floats]:
        return {"mean": mean, "shape": mean * ((mean / sd) * (mean / sd))}

    def check(self) -> None:
        ordinary = 1e-30 <= self.shape / self.mean <= 1e30
        require(ordinary, "shape", "be within the supported range of 1e-30 to 1e30 times the mean")

    def law(self) -> Law:
        return TransformedLaw(_LogInverseGaussian(self.shape / self.mean), Exp(self.mean))

    def moments(self) -> Moments:
        return self.mean, self.mean * (self.mean / self.shape) * self.mean

    @classmethod
    def estimator(cls) -> Estimator:
        from scipy import special

        def start(data: Sample) -> Parameters:
            mean = data.mean()
            return {"mean": mean, "shape": 1.0 / data.mean(np.square(data.x / mean - 1.0) / data.x)}

        def curve(mean: Numbers, shape: Numbers) -> Curve:
            def tails(x: Numbers) -> tuple[Numbers, Numbers]:
                root = np.sqrt(shape / np.maximum(x, 0.0))
                z = root * (x / mean - 1.0)
                extra = 0.5 * np.exp(-0.5 * z * z) * special.erfcx(root * abs(x / mean + 1.0) / np.sqrt(2.0))
                return special.ndtr(z) + extra, special.ndtr(-z) - extra

            return Curve(
                lambda x: (
                    0.5 * (np.log(shape / (2.0 * np.pi * x)) - shape / x * np.square(x / mean - 1.0))
                    - np.log(x)
                ),
                tails,
            )

        return Estimator(Support.POSITIVE, start, curve, exact=True, shifts=True)
