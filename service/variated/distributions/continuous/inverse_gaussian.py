import math
from typing import ClassVar

from pydantic import Field

from variated.distributions.domains import Positive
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
