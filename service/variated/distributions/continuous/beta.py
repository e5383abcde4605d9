import math
from typing import ClassVar

import numpy as np
from pydantic import Field

from variated.distributions.domains import Real, Shape
from variated.distributions.estimation import Estimator, Parameters, Sample, Support, standard, starts
from variated.distributions.families import Range
from variated.distributions.mean_and_sd import MeanAndSd
from variated.distributions.model import replaceable
from variated.fields import require
from variated.kernels.arrays import Floats, floats
from variated.laws.law import Law, Moments
from variated.laws.shapes import beta_law, beta_moments


class Beta(MeanAndSd, Range):
    """f(x) is proportional to (x − min)^(alpha − 1)·(max − x)^(beta − 1)."""

    example: ClassVar = {"alpha": 2, "beta": 5}
    alternatives: ClassVar = (("alpha", "beta"), ("mean", "sd"))

    alpha: Shape = replaceable("The shape at the lower end.")
    beta: Shape = replaceable("The shape at the upper end.")
    min: Real = Field(0.0, description="The lower end.")
    max: Real = Field(1.0, description="The upper end.")

    def check_mean_and_sd(self, mean: float, sd: float) -> None:
        self.check()
        inside = self.min < mean < self.max if sd else self.min <= mean <= self.max
        require(inside, "mean", f"lie between min and max, which are {self.min!r} and {self.max!r}")
        most = math.sqrt(mean - self.min) * math.sqrt(self.max - mean)
        rule = f"be below √((mean − min)·(max − mean)), which is {most:.10g}. Lower it, or widen min and max"
        require(
            sd == 0.0 or (sd < most and (mean - self.min) / sd * ((self.max - mean) / sd) > 1.0), "sd", rule
        )

    def from_mean_and_sd(self, mean: Floats, sd: Floats) -> dict[str, Floats]:
        before, after, width = mean - self.min, self.max - mean, self.max - self.min
        both = (before / sd) * (after / sd) - 1.0
        return {"alpha": both * (before / width), "beta": both * (after / width)}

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

    @classmethod
    def estimator(cls) -> Estimator:
        def with_ends(data: Sample) -> Parameters:
            ends = starts.ends(data, np.array([[0.02], [0.5]]))
            return starts.beta(data, (data.x - ends["min"]) / (ends["max"] - ends["min"])) | ends

        return Estimator(
            Support.UNIT,
            lambda data: starts.beta(data, data.x),
            standard.beta_curve,
            suits=starts.look_like_shares,
            otherwise=Estimator(Support.REAL, with_ends, standard.beta_curve, kinds=starts.BOUNDED),
        )
