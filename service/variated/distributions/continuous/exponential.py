from typing import ClassVar

from pydantic import Field

from variated.distributions.domains import Positive
from variated.distributions.estimation import Estimator, Support, standard
from variated.distributions.model import Distribution, reciprocal_or
from variated.laws.law import Law, Moments
from variated.laws.shapes import exponential_law


class Exponential(Distribution):
    """F(x) = 1 − e^(−x/mean). The variate is −mean·ln(1 − u)."""

    example: ClassVar = {"mean": 2}
    alternatives: ClassVar = (("mean",), ("rate",))

    mean: Positive | None = Field(None, description="The mean.")
    rate: Positive | None = Field(None, description="1/mean.")

    @property
    def scale(self) -> float:
        return reciprocal_or(self.mean, self.rate)

    def implied_parameters(self) -> dict[str, float]:
        return {"rate": 1.0 / self.scale}

    def law(self) -> Law:
        return exponential_law(self.scale)

    def moments(self) -> Moments:
        return self.scale, self.scale * self.scale

    @classmethod
    def estimator(cls) -> Estimator:
        return Estimator(
            Support.POSITIVE,
            lambda data: {"mean": data.mean()},
            lambda mean: standard.EXPONENTIAL.located(0.0, mean),
            exact=True,
        )
