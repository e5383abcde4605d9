import math
from typing import ClassVar

import numpy as np
from pydantic import Field

from variated.distributions.domains import LARGEST_COUNT
from variated.distributions.estimation import Curve, Estimator, Numbers, Parameters, Sample, Support, standard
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

    @classmethod
    def estimator(cls) -> Estimator:
        from scipy import special

        def start(data: Sample) -> Parameters:
            mean = data.mean()
            both = np.maximum(np.square(data.sd()), 1.1 * abs(mean))
            return {"mean1": 0.5 * (both + mean), "mean2": 0.5 * (both - mean)}

        def curve(mean1: Numbers, mean2: Numbers) -> Curve:
            def logpdf(x: Numbers) -> Numbers:
                bessel = special.ive(abs(x), 2.0 * np.sqrt(mean1 * mean2))
                return (
                    np.log(bessel)
                    + 0.5 * x * np.log(mean1 / mean2)
                    - np.square(np.sqrt(mean1) - np.sqrt(mean2))
                )

            def tails(x: Numbers) -> tuple[Numbers, Numbers]:
                k = np.floor(x)
                negative = standard.noncentral_tails(-2.0 * k, 2.0 * mean1, 2.0 * mean2)
                others = standard.noncentral_tails(2.0 * k + 2.0, 2.0 * mean2, 2.0 * mean1)
                return np.where(k < 0.0, negative[0], others[1]), np.where(k < 0.0, negative[1], others[0])

            return Curve(logpdf, tails)

        return Estimator(Support.INTEGERS, start, curve, suits=lambda data: not Support.COUNTS.holds(data))
