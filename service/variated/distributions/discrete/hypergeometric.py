from typing import ClassVar

from pydantic import Field

from variated.distributions.domains import Count
from variated.distributions.model import Distribution
from variated.fields import require
from variated.kernels.arrays import Floats
from variated.kernels.factorials import log_binomial_term
from variated.kernels.masses import Factor, Ratio
from variated.laws.lattice import MassFunction
from variated.laws.law import Law, Moments
from variated.laws.table import constant


class Hypergeometric(Distribution):
    """Without replacement: f(x) = C(successes, x)·C(failures, draws − x) / C(population, draws)."""

    example: ClassVar = {"population": 100, "successes": 40, "draws": 20}

    population: Count = Field(description="The number of items.")
    successes: Count = Field(description="How many of the items count as successes.")
    draws: Count = Field(description="How many items are drawn.")

    def check(self) -> None:
        require(self.successes <= self.population, "successes", "be at most population")
        require(self.draws <= self.population, "draws", "be at most population")

    def law(self) -> Law:
        size, good, draws = float(self.population), float(self.successes), float(self.draws)
        bad = size - good
        low, high = max(0.0, draws - bad), min(good, draws)
        if low == high:
            return constant(low)
        p, q = draws / size, (size - draws) / size

        def log_mass(k: Floats) -> Floats:
            return log_binomial_term(k, good - k, p, q) + log_binomial_term(
                draws - k, (bad - draws) + k, p, q
            )

        over = [Factor(good, slope=-1), Factor(draws, slope=-1)]
        under = [Factor(1, slope=1), Factor(bad - draws + 1.0, slope=1)]
        mode = (draws + 1.0) * (good + 1.0) / (size + 2.0)
        return MassFunction(low, high, mode, log_mass, Ratio(over, under)).law()

    def moments(self) -> Moments:
        size, good, draws = self.population, self.successes, self.draws
        if size < 2:
            return good * draws, 0.0
        return draws * good / size, draws * good * (size - good) * (size - draws) / (size * size * (size - 1))
