from typing import ClassVar

import numpy as np
from pydantic import Field

from variated.distributions.domains import Positive
from variated.distributions.model import Distribution
from variated.kernels.arrays import floats
from variated.kernels.portable import total
from variated.laws.absorption import MOST_PHASES, absorption_law
from variated.laws.law import Law, Moments


class Hypoexponential(Distribution):
    """The sum of exponential stages with the given rates, which may be equal."""

    example: ClassVar = {"rates": [1, 5, 0.2]}

    rates: list[Positive] = Field(min_length=1, max_length=MOST_PHASES, description="The rate of each stage.")

    def law(self) -> Law:
        rates = floats(self.rates)
        first, exits = np.zeros((2, rates.size))
        first[0], exits[-1] = 1.0, rates[-1]
        return absorption_law(first, np.diag(rates[:-1], 1), exits, "rates")

    def moments(self) -> Moments:
        means = 1.0 / floats(self.rates)
        return total(means), total(means * means)
