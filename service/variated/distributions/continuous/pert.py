from typing import ClassVar

import numpy as np

from variated.distributions.estimation import Curve, Estimator, Kind, Numbers, Support, standard, starts
from variated.distributions.families import PeakedRange
from variated.laws.law import Law, Moments
from variated.laws.shapes import beta_law, beta_moments


class Pert(PeakedRange):
    """The beta distribution on min…max whose mean is (min + 4·mode + max) / 6."""

    example: ClassVar = {"min": 0, "mode": 2.5, "max": 10}

    def _shapes(self) -> tuple[float, float]:
        width = self.max - self.min
        return 1.0 + 4.0 * (self.mode - self.min) / width, 1.0 + 4.0 * (self.max - self.mode) / width

    def law(self) -> Law:
        return beta_law(*self._shapes(), self.min, self.max)

    def moments(self) -> Moments:
        return beta_moments(*self._shapes(), self.min, self.max)

    @classmethod
    def estimator(cls) -> Estimator:
        def curve(min: Numbers, max: Numbers, mode: Numbers) -> Curve:
            lean = 4.0 * np.clip((mode - min) / (max - min), 0.0, 1.0)
            return standard.beta_curve(1.0 + lean, 5.0 - lean, min, max)

        return Estimator(
            Support.REAL,
            lambda data: starts.ends(data, 0.5) | {"mode": data.quantile(0.5)},
            curve,
            starts.with_mode_inside,
            starts.BOUNDED | {"mode": Kind.POSITION},
            regular=False,
        )
