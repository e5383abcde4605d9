from typing import ClassVar

import numpy as np
from pydantic import Field

from variated.distributions.estimation import Curve, Estimator, Kind, Numbers, Support
from variated.distributions.model import Distribution
from variated.fields import MAX_SAFE_INTEGER
from variated.kernels.portable import log
from variated.laws.lattice import MassFunction
from variated.laws.law import Law


class Zipf(Distribution):
    """f(x) is proportional to x^−exponent on 1…n."""

    example: ClassVar = {"n": 20, "exponent": 1.2}

    n: int = Field(ge=1, le=MAX_SAFE_INTEGER, description="The number of ranks.")
    exponent: float = Field(ge=0, le=1e6, description="How fast the masses fall; 0 makes them equal.")

    def law(self) -> Law:
        return MassFunction(1.0, float(self.n), 1.0, lambda k: -self.exponent * log(k)).law()

    @classmethod
    def estimator(cls) -> Estimator:
        from scipy import special

        def total(n: Numbers, exponent: Numbers) -> Numbers:
            # Euler and Maclaurin's sum after the first terms, so the cost does not grow with n.
            last = np.minimum(n, 50.0)
            head = sum(np.where(k <= last, k**-exponent, 0.0) for k in range(1, 51))
            span = np.log(n / last)
            rest = last * span * special.exprel((1.0 - exponent) * span) + 0.5 * np.expm1(-exponent * span)
            rest -= exponent / (12.0 * last) * np.expm1(-(exponent + 1.0) * span)
            return head + last**-exponent * rest

        def curve(n: Numbers, exponent: Numbers) -> Curve:
            whole = total(n, exponent)

            def tails(x: Numbers) -> tuple[Numbers, Numbers]:
                cdf = (x >= 1.0) * total(np.clip(np.floor(x), 1.0, n), exponent) / whole
                return cdf, 1.0 - cdf

            return Curve(lambda x: -exponent * np.log(x) - np.log(whole), tails)

        return Estimator(
            Support.RANKS,
            lambda data: {"n": data.high, "exponent": 1.0},
            curve,
            kinds={"n": Kind.FIXED},
            suits=lambda data: data.censored is None and Support.RANKS.holds(data),
        )
