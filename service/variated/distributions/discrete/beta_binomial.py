from typing import ClassVar

from pydantic import Field

from variated.distributions.domains import Count, Shape
from variated.distributions.estimation import Estimator, Kind, Numbers, Support, standard, starts
from variated.distributions.model import Distribution
from variated.kernels.arrays import Floats
from variated.kernels.factorials import log_binomial_term
from variated.kernels.masses import Factor, Ratio
from variated.kernels.portable import log1p
from variated.laws.lattice import MassFunction
from variated.laws.law import Law, Moments
from variated.laws.table import constant


class BetaBinomial(Distribution):
    """A binomial whose p is a beta variate: f(x) = C(n, x)·B(x + alpha, n − x + beta) / B(alpha, beta)."""

    example: ClassVar = {"n": 20, "alpha": 2.5, "beta": 1.5}

    n: Count = Field(description="The number of trials.")
    alpha: Shape = Field(description="The first shape of the beta distribution of p.")
    beta: Shape = Field(description="The second shape of the beta distribution of p.")

    def _log_mass(self, k: Floats) -> Floats:
        # Two negative binomial counts with one p, given their sum. Any p will do; this one centres both.
        n, shapes = float(self.n), self.alpha + self.beta
        p, q = shapes / (shapes + n), n / (shapes + n)
        first = log_binomial_term(self.alpha, k, p, q) - log1p(k / self.alpha)
        return first + (log_binomial_term(self.beta, n - k, p, q) - log1p((n - k) / self.beta))

    def law(self) -> Law:
        n, alpha, beta = float(self.n), self.alpha, self.beta
        if n == 0.0:
            return constant(0.0)
        if alpha > 1.0 and beta > 1.0:
            mode: float | None = (n + 1.0) * (alpha - 1.0) / (alpha + beta - 2.0)
        else:
            mode = None if alpha < 1.0 and beta < 1.0 else 0.0 if alpha <= beta else n
        over = [Factor(n, slope=-1), Factor(alpha, slope=1)]
        under = [Factor(1, slope=1), Factor(n - 1.0, beta, slope=-1)]
        return MassFunction(0.0, n, mode, self._log_mass, Ratio(over, under)).law()

    def moments(self) -> Moments:
        shapes = self.alpha + self.beta
        mean = self.n * self.alpha / shapes
        return mean, mean * (self.beta / shapes) * (shapes + self.n) / (shapes + 1.0)

    @classmethod
    def estimator(cls) -> Estimator:
        def logpdf(x: Numbers, n: Numbers, alpha: Numbers, beta: Numbers) -> Numbers:
            rising = standard.log_rising
            return (
                standard.log_choose(n, x) + rising(alpha, x) + rising(beta, n - x) - rising(alpha + beta, n)
            )

        # The data say little of n, so it is the greatest count seen.
        return Estimator(
            Support.COUNTS,
            lambda data: {"n": data.high} | starts.beta(data, data.x / data.high),
            kinds={"n": Kind.FIXED},
            logpdf=logpdf,
            suits=lambda data: data.censored is None and 2.0 < data.high.item() <= 1000.0,
        )
