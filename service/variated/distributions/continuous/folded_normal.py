from typing import ClassVar

import numpy as np
from pydantic import Field

from variated.distributions.domains import Real, Spread
from variated.distributions.estimation import Curve, Estimator, Numbers, Support, standard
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

    @classmethod
    def estimator(cls) -> Estimator:
        def curve(mu: Numbers, sigma: Numbers) -> Curve:
            both = standard.NORMAL.located(mu, sigma).mixed(0.5, standard.NORMAL.located(-mu, sigma))

            def tails(x: Numbers) -> tuple[Numbers, Numbers]:
                sf = 2.0 * both.tails(np.maximum(x, 0.0))[1]
                return 1.0 - sf, sf

            return Curve(lambda x: both.logpdf(x) + np.log(2.0), tails)

        # The maximum is often at mu = 0, the half-normal. Far from 0, this is just the normal.
        return Estimator(
            Support.POSITIVE,
            lambda data: {"mu": data.mean(), "sigma": data.sd()},
            curve,
            regular=False,
            suits=lambda data: data.mean().item() < 2.5 * data.sd().item(),
        )
