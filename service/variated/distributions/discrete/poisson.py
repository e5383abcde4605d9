import math
from typing import ClassVar

from pydantic import Field

from variated.distributions.domains import LARGEST_COUNT
from variated.distributions.estimation import Curve, Estimator, Numbers, Support, standard
from variated.distributions.model import Distribution
from variated.kernels.factorials import log_poisson_term
from variated.kernels.masses import Factor, Ratio
from variated.laws.lattice import MassFunction
from variated.laws.law import Law, Moments
from variated.laws.table import constant


class Poisson(Distribution):
    """f(x) = mean^x·e^−mean / x! on 0, 1, 2…"""

    example: ClassVar = {"mean": 9}

    mean: float = Field(ge=0, le=LARGEST_COUNT, description="The mean, which is also the variance.")

    def law(self) -> Law:
        mean = self.mean
        if mean == 0.0:
            return constant(0.0)
        ratio = Ratio([Factor(mean)], [Factor(1, slope=1)])
        return MassFunction(0.0, math.inf, mean, lambda k: log_poisson_term(k, mean), ratio).law()

    def moments(self) -> Moments:
        return self.mean, self.mean

    @classmethod
    def estimator(cls) -> Estimator:
        from scipy import special

        def curve(mean: Numbers) -> Curve:
            return standard.counting(
                Curve(
                    lambda x: special.xlogy(x, mean) - mean - special.gammaln(x + 1.0),
                    lambda k: (special.pdtr(k, mean), special.pdtrc(k, mean)),
                )
            )

        return Estimator(
            Support.COUNTS, lambda data: {"mean": data.mean()}, curve, exact=True, shifts=True, mixes=True
        )
