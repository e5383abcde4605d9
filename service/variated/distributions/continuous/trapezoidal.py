from typing import ClassVar

import numpy as np
from pydantic import Field

from variated.distributions.domains import Real
from variated.distributions.estimation import (
    Estimator,
    Kind,
    Parameters,
    Sample,
    Support,
    on_request,
    standard,
    starts,
)
from variated.distributions.families import Range
from variated.fields import require
from variated.kernels.arrays import floats
from variated.laws.law import Law
from variated.laws.piecewise import Piecewise


class Trapezoidal(Range):
    """A density that rises in a straight line from min, is flat between the two modes, and falls to max."""

    example: ClassVar = {"min": 1, "mode_min": 2.5, "mode_max": 5, "max": 11}

    mode_min: Real = Field(description="Where the flat top starts, from min to max.")
    mode_max: Real = Field(description="Where the flat top ends, from mode_min to max.")

    def check(self) -> None:
        super().check()
        require(self.min <= self.mode_min <= self.max, "mode_min", "lie from min to max")
        require(self.mode_min <= self.mode_max <= self.max, "mode_max", "lie from mode_min to max")

    def law(self) -> Law:
        knots = floats([self.min, self.mode_min, self.mode_max, self.max])
        areas = np.diff(knots) * floats([1.0, 2.0, 1.0])
        return Piecewise(knots, areas, floats([[0.0, 2.0], [1.0, 1.0], [2.0, 0.0]]))

    def highest_pdf(self) -> float | None:
        return 2.0 / ((self.max - self.min) + (self.mode_max - self.mode_min))

    @classmethod
    def estimator(cls) -> Estimator:
        def start(data: Sample) -> Parameters:
            firsts, seconds = (0.02, 0.02, 0.1, 0.3, 0.3, 0.6), (0.4, 0.9, 0.7, 0.5, 0.98, 0.9)
            return starts.ends(data) | {
                "first": starts.quantiles(data, firsts),
                "second": starts.quantiles(data, seconds),
            }

        def fields(min: float, max: float, first: float, second: float) -> Parameters:
            left, right = np.clip(sorted([first, second]), min, max)
            return {"min": min, "mode_min": left, "mode_max": right, "max": max}

        return Estimator(
            Support.REAL,
            start,
            lambda min, max, first, second: standard.trapezoid(min, first, second, max),
            fields,
            starts.BOUNDED | dict.fromkeys(("first", "second"), Kind.POSITION),
            regular=False,
            suits=on_request,
        )
