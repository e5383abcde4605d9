import math
from typing import Any, ClassVar

import numpy as np
from pydantic import Field

from variated.distributions.domains import Positive, Weight
from variated.distributions.estimation import Curve, Estimator, Kind, Numbers, Support, standard, starts
from variated.distributions.mean_and_sd import PositiveMeanAndSd
from variated.distributions.model import checked_weights, replaceable
from variated.fields import require
from variated.kernels.arrays import Floats, floats
from variated.kernels.masses import from_weights
from variated.laws.law import Law, Moments
from variated.laws.mixture import mixed_moments, weighted
from variated.laws.shapes import exponential_law


class Hyperexponential(PositiveMeanAndSd):
    """A mixture of exponentials: F(x) = 1 − Σ weights[i]·e^(−rates[i]·x).

    A mean and sd give two branches with balanced means: weights[i]/rates[i] is the same in both.
    """

    example: ClassVar = {"rates": [10, 0.5], "weights": [0.7, 0.3]}
    alternatives: ClassVar = (("rates", "weights"), ("mean", "sd"))
    optional: ClassVar = ("weights",)
    variations: ClassVar = 1.0, 1e15

    rates: list[Positive] = replaceable("The rate of each branch.", min_length=1, max_length=1000)
    weights: list[Weight] | None = Field(None, description="Relative weights; equal by default.")

    def check_mean_and_sd(self, mean: float, sd: float) -> None:
        require(
            sd == 0.0 or sd >= mean, "sd", f"be at least the mean, {mean!r}. For less, use gamma or erlang"
        )
        super().check_mean_and_sd(mean, sd)

    def from_mean_and_sd(self, mean: Floats, sd: Floats) -> dict[str, Floats]:
        variation = sd / mean
        spread = variation * variation + 1.0
        tilt = np.sqrt((sd - mean) / mean * (variation + 1.0) / spread)
        weights = np.stack([0.5 * (1.0 + tilt), 1.0 / (spread * (1.0 + tilt))])
        return {"rates": 2.0 * weights / mean, "weights": weights}

    def implied_parameters(self) -> dict[str, Any]:
        if self.sd is not None:
            return {}
        weights = checked_weights(self.weights, self.rates, "rate")
        shares = weights / floats(self.rates)
        is_balanced = shares.size <= 2 and shares.min() > (1.0 - 1e-9) * shares.max()
        # Any other branches would turn into a different distribution.
        return {"weights": weights.tolist()} | ({} if is_balanced else {"sd": math.nan})

    def law(self) -> Law:
        weights = checked_weights(self.weights, self.rates, "rate")
        return weighted([exponential_law(1.0 / rate) for rate in self.rates], weights)

    def moments(self) -> Moments:
        means = 1.0 / floats(self.rates)
        return mixed_moments(
            from_weights(checked_weights(self.weights, means, "rate")).mass, means, means * means
        )

    @classmethod
    def estimator(cls) -> Estimator:
        def curve(share: Numbers, short: Numbers, long: Numbers) -> Curve:
            return standard.EXPONENTIAL.located(0.0, short).mixed(
                share, standard.EXPONENTIAL.located(0.0, long)
            )

        return Estimator(
            Support.POSITIVE,
            lambda data: {
                "share": np.array([[0.2], [0.5], [0.9]]),
                "short": starts.quantiles(data, (0.1, 0.3, 0.6)),
                "long": data.mean() * np.array([[1.2], [1.7], [5.0]]),
            },
            curve,
            lambda share, short, long: {"rates": [1.0 / short, 1.0 / long], "weights": [share, 1.0 - share]},
            {"share": Kind.SHARE},
        )
