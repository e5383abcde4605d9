from typing import ClassVar

from pydantic import Field

from variated.distributions.domains import Real, Weight
from variated.distributions.model import Distribution, checked_weights
from variated.kernels.arrays import floats
from variated.laws.law import Law
from variated.laws.table import weighted_table


class Discrete(Distribution):
    """values[i] with probability weights[i] / Σ weights. Values may come in any order, and repeats add up."""

    example: ClassVar = {"values": [2, 3, 6], "weights": [0.1, 0.3, 0.6]}

    values: list[Real] = Field(min_length=1, description="The possible values.")
    weights: list[Weight] | None = Field(None, description="Relative weights; equal by default.")

    def law(self) -> Law:
        return weighted_table(floats(self.values), checked_weights(self.weights, self.values, "value"))
