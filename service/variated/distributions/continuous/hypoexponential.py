from typing import ClassVar

import numpy as np
from pydantic import Field

from variated.distributions.domains import Positive
from variated.distributions.estimation import Curve, Estimator, Numbers, Support, curves, on_request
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

    @classmethod
    def estimator(cls) -> Estimator:
        from scipy import special

        def curve(first: Numbers, second: Numbers) -> Curve:
            slow, fast = np.minimum(first, second), np.maximum(first, second)

            def bend(x: Numbers) -> Numbers:
                return slow * x * special.exprel((slow - fast) * x)

            return Curve(
                lambda x: np.log(fast * bend(x)) - slow * x,
                lambda x: curves.from_log_sf(np.where(x > 0.0, np.log1p(bend(x)) - slow * x, 0.0)),
            )

        return Estimator(
            Support.POSITIVE,
            lambda data: {"first": 1.3 / data.mean(), "second": 4.0 / data.mean()},
            curve,
            lambda first, second: {"rates": [first, second]},
            suits=on_request,
        )
