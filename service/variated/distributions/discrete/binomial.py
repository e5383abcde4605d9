from typing import ClassVar

from pydantic import Field

from variated.distributions.domains import Count, Probability
from variated.distributions.estimation import Estimator, Support, standard
from variated.distributions.model import Distribution
from variated.kernels.factorials import log_binomial_term
from variated.kernels.masses import Factor, Ratio
from variated.laws.lattice import MassFunction
from variated.laws.law import Law, Moments
from variated.laws.table import constant


def binomial_law(n: float, p: float) -> Law:
    if n == 0.0 or p in (0.0, 1.0):
        return constant(n * p)
    ratio = Ratio([Factor(n, slope=-1), Factor(p)], [Factor(1, slope=1), Factor(1, -p)])
    return MassFunction(0.0, n, (n + 1.0) * p, lambda k: log_binomial_term(k, n - k, p, 1.0 - p), ratio).law()


class Binomial(Distribution):
    """f(x) = C(n, x)·p^x·(1 − p)^(n − x) on 0…n."""

    example: ClassVar = {"n": 10, "p": 0.4}

    n: Count = Field(description="The number of trials.")
    p: Probability = Field(description="A trial's chance to succeed.")

    def law(self) -> Law:
        return binomial_law(float(self.n), self.p)

    def moments(self) -> Moments:
        return self.n * self.p, self.n * self.p * (1.0 - self.p)

    @classmethod
    def estimator(cls) -> Estimator:
        return Estimator(
            Support.COUNTS,
            lambda data: {"n": data.high + data.spread, "mean": data.mean()},
            lambda n, mean: standard.binomial(n, mean / n),
            lambda n, mean: {"n": n, "p": mean / n},
            whole="n",
        )
