from typing import ClassVar

from pydantic import Field

from variated.distributions.domains import Positive, Weight
from variated.distributions.model import Distribution, checked_weights
from variated.kernels.arrays import floats
from variated.kernels.masses import from_weights
from variated.laws.law import Law, Moments
from variated.laws.mixture import mixed_moments, weighted
from variated.laws.shapes import exponential_law


class Hyperexponential(Distribution):
    """A mixture of exponentials: F(x) = 1 − Σ weights[i]·e^(−rates[i]·x)."""

    example: ClassVar = {"rates": [10, 0.5], "weights": [0.7, 0.3]}

    rates: list[Positive] = Field(min_length=1, max_length=1000, description="The rate of each branch.")
    weights: list[Weight] | None = Field(None, description="Relative weights; equal by default.")

    def law(self) -> Law:
        weights = checked_weights(self.weights, self.rates, "rate")
        return weighted([exponential_law(1.0 / rate) for rate in self.rates], weights)

    def moments(self) -> Moments:
        means = 1.0 / floats(self.rates)
        return mixed_moments(
            from_weights(checked_weights(self.weights, means, "rate")).mass, means, means * means
        )
