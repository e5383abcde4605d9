import math
from typing import ClassVar

import numpy as np
from pydantic import Field

from variated.distributions.domains import LARGEST_COUNT
from variated.distributions.model import Distribution
from variated.kernels.arrays import Floats
from variated.kernels.portable import log
from variated.kernels.special import log_poisson_gamma
from variated.laws.lattice import MassFunction
from variated.laws.law import Law, Moments
from variated.laws.table import constant


class Skellam(Distribution):
    """N1 − N2, for independent Poisson counts with means mean1 and mean2."""

    example: ClassVar = {"mean1": 8, "mean2": 2.5}

    mean1: float = Field(ge=0, le=LARGEST_COUNT, description="The mean of the count that is added.")
    mean2: float = Field(ge=0, le=LARGEST_COUNT, description="The mean of the count that is taken away.")

    def _log_mass(self, k: Floats) -> Floats:
        # The count that is ahead has mean b, and the other mean a.
        first_leads = (k > 0.0) | ((k == 0.0) & (self.mean1 >= self.mean2))
        a, b = np.where(first_leads, self.mean2, self.mean1), np.where(first_leads, self.mean1, self.mean2)
        lead, log_b = abs(k), log(b)
        # Subtracting the nearer pair first is exact.
        surplus = np.where(a < lead, (lead - b) + a, lead - (b - a))
        return log_poisson_gamma(lead + 1.0, a, b, log_b, surplus) - log_b

    def law(self) -> Law:
        if self.mean1 == self.mean2 == 0.0:
            return constant(0.0)
        low, high = -math.inf if self.mean2 else 0.0, math.inf if self.mean1 else 0.0
        return MassFunction(low, high, self.mean1 - self.mean2, self._log_mass).law()

    def moments(self) -> Moments:
        return self.mean1 - self.mean2, self.mean1 + self.mean2
