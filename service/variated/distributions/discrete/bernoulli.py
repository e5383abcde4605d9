from typing import ClassVar

from pydantic import Field

from variated.distributions.discrete.binomial import binomial_law
from variated.distributions.domains import Probability
from variated.distributions.estimation import Estimator, Kind, Support, standard
from variated.distributions.model import Distribution
from variated.laws.law import Law, Moments


class Bernoulli(Distribution):
    """1 with probability p, otherwise 0. The variate is 0 if u < 1 − p."""

    example: ClassVar = {"p": 0.4}

    p: Probability = Field(description="The chance of 1.")

    def law(self) -> Law:
        return binomial_law(1.0, self.p)

    def moments(self) -> Moments:
        return self.p, self.p * (1.0 - self.p)

    @classmethod
    def estimator(cls) -> Estimator:
        return Estimator(
            Support.BINARY,
            lambda data: {"p": data.mean()},
            lambda p: standard.binomial(1.0, p),
            kinds={"p": Kind.SHARE},
            exact=True,
            suits=Support.BINARY.holds,
        )
