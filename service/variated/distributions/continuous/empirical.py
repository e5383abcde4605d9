from typing import ClassVar

import numpy as np
from pydantic import Field

from variated.distributions.domains import Real
from variated.distributions.model import Distribution
from variated.kernels.arrays import floats
from variated.laws.law import Law
from variated.laws.piecewise import Piecewise
from variated.laws.table import constant


class Empirical(Distribution):
    """The cdf is linear between the sorted data, as in R's type 7 quantile. Tied data make a jump in it."""

    example: ClassVar = {"data": [1.2, 0.4, 2.9, 1.7, 5.3, 2.2]}

    data: list[Real] = Field(min_length=1, description="The observations, in any order.")

    def constant(self) -> float | None:
        return self.data[0] if len(self.data) == 1 else None

    def law(self) -> Law:
        if len(self.data) == 1:
            return constant(self.data[0])
        return Piecewise(np.sort(floats(self.data) + 0.0), np.ones(len(self.data) - 1))
