from typing import ClassVar

from pydantic import Field

from variated.distributions.domains import Positive, Stages, Weight
from variated.distributions.model import Distribution, checked_weights
from variated.fields import require
from variated.kernels.arrays import floats
from variated.kernels.masses import from_weights
from variated.laws.law import Law, Moments
from variated.laws.mixture import mixed_moments, weighted
from variated.laws.shapes import gamma_law


class HyperErlang(Distribution):
    """A mixture of Erlang distributions: branch i has stages[i] stages, each of rate rates[i]."""

    example: ClassVar = {"rates": [1, 4], "stages": [2, 3], "weights": [1, 1]}

    rates: list[Positive] = Field(min_length=1, max_length=1000, description="The rate of each branch.")
    stages: list[Stages] = Field(description="The number of stages in each branch.")
    weights: list[Weight] | None = Field(None, description="Relative weights; equal by default.")

    def check(self) -> None:
        require(len(self.stages) == len(self.rates), "stages", "have one entry for each rate")

    def law(self) -> Law:
        branches = [gamma_law(float(k), 1.0 / rate) for k, rate in zip(self.stages, self.rates, strict=True)]
        return weighted(branches, checked_weights(self.weights, self.rates, "rate"))

    def moments(self) -> Moments:
        rates = floats(self.rates)
        means = floats(self.stages) / rates
        return mixed_moments(
            from_weights(checked_weights(self.weights, rates, "rate")).mass, means, means / rates
        )
