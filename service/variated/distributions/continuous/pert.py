from typing import ClassVar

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
