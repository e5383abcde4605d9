from typing import ClassVar

import numpy as np
from pydantic import Field

from variated.distributions.domains import Positive
from variated.distributions.estimation import Estimator, Support, standard, starts
from variated.distributions.families import Range
from variated.fields import require
from variated.kernels.arrays import floats
from variated.kernels.portable import log_ratio
from variated.laws.law import Law
from variated.laws.standard_density import Window
from variated.laws.transformed import TransformedLaw
from variated.laws.transforms import Exp


class Loguniform(Range):
    """f(x) = 1 / (x·ln(max/min)) on min…max."""

    example: ClassVar = {"min": 0.1, "max": 100}

    min: Positive = Field(description="The lower end.")
    max: Positive = Field(description="The upper end.")

    def check(self) -> None:
        super().check()
        require(self.max / self.min <= 1e300, "max", "be within the supported range of 1e300 times min")

    def law(self) -> Law:
        span = float(log_ratio(floats(self.max), self.min)[0])
        return TransformedLaw(
            Window(np.zeros_like, 0.0, span, (0.0,), span), Exp(self.min), support=(self.min, self.max)
        )

    @classmethod
    def estimator(cls) -> Estimator:
        return Estimator(
            Support.POSITIVE,
            lambda data: starts.ends(data, 0.0),
            lambda min, max: standard.trapezoid(0.0, 0.0, *[np.log(max / min)] * 2).exp(min),
            kinds=starts.BOUNDED,
            exact=True,
            regular=False,
        )
