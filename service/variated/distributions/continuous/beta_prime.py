from typing import ClassVar

from pydantic import Field

from variated.distributions.domains import Positive, Shape
from variated.distributions.estimation import Estimator, Parameters, Sample, Support, standard, starts
from variated.distributions.model import Distribution
from variated.laws.law import Law, Moments
from variated.laws.shapes import odds_law, odds_moments


class BetaPrime(Distribution):
    """f(x) is proportional to z^(alpha − 1)·(1 + z)^(−alpha − beta), where z = x/scale."""

    example: ClassVar = {"alpha": 2.5, "beta": 5, "scale": 2}
    aliases: ClassVar = ("pearson6",)

    alpha: Shape = Field(description="The shape at 0.")
    beta: Shape = Field(description="The shape of the tail.")
    scale: Positive = Field(1.0, description="Stretches the distribution.")

    def law(self) -> Law:
        return odds_law(self.alpha, self.beta, self.scale)

    def moments(self) -> Moments:
        return odds_moments(self.alpha, self.beta, self.scale)

    @classmethod
    def estimator(cls) -> Estimator:
        def start(data: Sample) -> Parameters:
            centre, spread = starts.log_spread(data)
            shape = 2.0 / (spread * spread) + 1.0 / spread
            return {"alpha": shape, "beta": shape, "centre": centre}

        return Estimator(
            Support.POSITIVE,
            start,
            lambda alpha, beta, centre: standard.log_odds(alpha, beta).exp(centre),
            lambda alpha, beta, centre: {"alpha": alpha, "beta": beta, "scale": centre * beta / alpha},
        )
