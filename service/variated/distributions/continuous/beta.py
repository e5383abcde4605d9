from typing import ClassVar

from pydantic import Field

from variated.distributions.domains import Real, Shape
from variated.distributions.families import Range
from variated.kernels.arrays import floats
from variated.laws.law import Law, Moments
from variated.laws.shapes import beta_law, beta_moments


class Beta(Range):
    """f(x) is proportional to (x − min)^(alpha − 1)·(max − x)^(beta − 1)."""

    example: ClassVar = {"alpha": 2, "beta": 5}

    alpha: Shape = Field(description="The shape at the lower end.")
    beta: Shape = Field(description="The shape at the upper end.")
    min: Real = Field(0.0, description="The lower end.")
    max: Real = Field(1.0, description="The upper end.")

    def law(self) -> Law:
        return beta_law(self.alpha, self.beta, self.min, self.max)

    def highest_pdf(self) -> float | None:
        if min(self.alpha, self.beta) < 1.0:
            return None
        # By symmetry the mode is taken in the lower half, where it cannot round to the end.
        lesser, greater = sorted((self.alpha, self.beta))
        mode = (lesser - 1.0) / (lesser + greater - 2.0) if lesser > 1.0 else 0.0
        return float(beta_law(lesser, greater, 0.0, 1.0).pdf(floats(mode))[0]) / (self.max - self.min)

    def moments(self) -> Moments:
        return beta_moments(self.alpha, self.beta, self.min, self.max)
