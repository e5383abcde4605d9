from typing import ClassVar

import numpy as np

from variated.distributions.estimation import Estimator, Kind, Support, standard, starts
from variated.distributions.families import PeakedRange
from variated.kernels.arrays import floats
from variated.laws.law import Law, Moments
from variated.laws.piecewise import Piecewise


class Triangular(PeakedRange):
    """A density that rises in a straight line from min to mode, and falls in one to max."""

    example: ClassVar = {"min": 0, "mode": 1, "max": 4}

    def law(self) -> Law:
        knots = floats([self.min, self.mode, self.max])
        return Piecewise(knots, np.diff(knots), floats([[0.0, 2.0], [2.0, 0.0]]))

    def highest_pdf(self) -> float | None:
        return 2.0 / (self.max - self.min)

    def moments(self) -> Moments:
        rise, fall = self.mode - self.min, self.max - self.mode
        return (self.min + self.mode + self.max) / 3.0, (rise * rise + rise * fall + fall * fall) / 18.0

    @classmethod
    def estimator(cls) -> Estimator:
        return Estimator(
            Support.REAL,
            lambda data: starts.ends(data) | {"mode": starts.quantiles(data, np.linspace(0.0, 1.0, 13))},
            lambda min, max, mode: standard.trapezoid(min, mode, mode, max),
            starts.with_mode_inside,
            starts.BOUNDED | {"mode": Kind.POSITION},
            regular=False,
        )
