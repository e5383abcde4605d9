from typing import ClassVar

import numpy as np
from pydantic import Field

from variated.distributions.domains import Real
from variated.distributions.estimation import Curve, Estimator, Kind, Numbers, Support, on_request
from variated.distributions.model import Distribution
from variated.laws.law import Law
from variated.laws.table import constant


class Deterministic(Distribution):
    """Always `value`. It uses no uniform."""

    example: ClassVar = {"value": 2.5}

    value: Real = Field(description="The one value.")

    def law(self) -> Law:
        return constant(self.value)

    @classmethod
    def estimator(cls) -> Estimator:
        def curve(value: Numbers) -> Curve:
            return Curve(
                lambda x: np.log(1.0 * (x == value)), lambda x: (1.0 * (x >= value), 1.0 * (x < value))
            )

        return Estimator(
            Support.REAL,
            lambda data: {"value": data.low},
            curve,
            kinds={"value": Kind.FIXED},
            exact=True,
            suits=on_request,
        )
