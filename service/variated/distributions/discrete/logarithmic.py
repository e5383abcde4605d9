import math
from typing import ClassVar

import numpy as np
from pydantic import Field

from variated.distributions.estimation import Curve, Estimator, Kind, Numbers, Support
from variated.distributions.model import Distribution
from variated.kernels.masses import Factor, Ratio
from variated.kernels.portable import log
from variated.laws.lattice import MassFunction
from variated.laws.law import Law


class Logarithmic(Distribution):
    """f(x) = −p^x / (x·ln(1 − p)) on 1, 2…"""

    example: ClassVar = {"p": 0.8}

    p: float = Field(gt=0, lt=1, description="The nearer to 1, the longer the tail.")

    def law(self) -> Law:
        log_p = log(self.p)
        ratio = Ratio([Factor(self.p), Factor(0, slope=1)], [Factor(1, slope=1)])
        return MassFunction(1.0, math.inf, 1.0, lambda k: (k - 1.0) * log_p - log(k), ratio).law()

    @classmethod
    def estimator(cls) -> Estimator:
        from scipy import special

        def curve(p: Numbers) -> Curve:
            def tails(x: Numbers) -> tuple[Numbers, Numbers]:
                # It is the limit of a negative binomial without its zeros, as n goes to 0.
                beyond = special.betainc(np.floor(np.maximum(x, 0.0)) + 1.0, 1e-14, p)
                sf = beyond / special.betainc(1.0, 1e-14, p)
                return 1.0 - sf, sf

            return Curve(lambda x: x * np.log(p) - np.log(-x * np.log1p(-p)), tails)

        return Estimator(
            Support.RANKS,
            lambda data: {"p": 1.0 - 0.5 / data.mean()},
            curve,
            kinds={"p": Kind.SHARE},
            suits=Support.RANKS.holds,
        )
