import math
from typing import ClassVar

from pydantic import Field

from variated.distributions.domains import Real
from variated.distributions.estimation import Estimator, Support, standard, starts
from variated.distributions.families import Range
from variated.distributions.mean_and_sd import MeanAndSd
from variated.kernels.arrays import Floats, floats
from variated.laws.law import Law, Moments
from variated.laws.piecewise import Piecewise


class Uniform(MeanAndSd, Range):
    """A flat density from min to max. The variate is min + (max − min)·u."""

    example: ClassVar = {"min": 1, "max": 2}
    alternatives: ClassVar = (("min", "max"), ("mean", "sd"))

    min: Real = Field(0.0, description="The lower end.")
    max: Real = Field(1.0, description="The upper end.")

    def from_mean_and_sd(self, mean: Floats, sd: Floats) -> dict[str, Floats]:
        reach = math.sqrt(3.0) * sd
        return {"min": mean - reach, "max": mean + reach}

    def implied_parameters(self) -> dict[str, float]:
        value = self.constant()
        return {} if value is None else {"min": value, "max": value}

    def law(self) -> Law:
        return Piecewise(floats([self.min, self.max]), floats(1.0))

    def moments(self) -> Moments:
        width = self.max - self.min
        return 0.5 * (self.min + self.max), width * width / 12.0

    @classmethod
    def estimator(cls) -> Estimator:
        return Estimator(
            Support.REAL,
            lambda data: starts.ends(data, 0.0),
            lambda min, max: standard.trapezoid(min, min, max, max),
            kinds=starts.BOUNDED,
            exact=True,
            regular=False,
        )
