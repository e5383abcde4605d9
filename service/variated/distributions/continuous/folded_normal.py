from typing import ClassVar

from pydantic import Field

from variated.distributions.domains import Real, Spread
from variated.distributions.model import Distribution
from variated.laws.law import Law
from variated.laws.noncentral import normal_length_law


class FoldedNormal(Distribution):
    """|mu + sigma·Z| for a standard normal Z. With mu = 0 it is the half-normal."""

    example: ClassVar = {"mu": 2.5, "sigma": 1.5}

    mu: Real = Field(0.0, description="The mean of the normal, before it is folded.")
    sigma: Spread = Field(1.0, description="The standard deviation of the normal, before it is folded.")

    def constant(self) -> float | None:
        return abs(self.mu) if self.sigma == 0.0 else None

    def law(self) -> Law:
        return normal_length_law(1, abs(self.mu), self.sigma)
