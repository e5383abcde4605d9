import math
from typing import ClassVar

import numpy as np
from pydantic import Field

from variated.distributions.estimation import Estimator, Kind, Support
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
        return Estimator(
            Support.RANKS,
            lambda data: {"p": 1.0 - 0.5 / data.mean()},
            kinds={"p": Kind.SHARE},
            logpdf=lambda x, p: x * np.log(p) - np.log(-x * np.log1p(-p)),
            suits=Support.RANKS.holds,
        )
