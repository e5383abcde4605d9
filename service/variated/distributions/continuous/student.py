import math
from typing import ClassVar

import numpy as np
from pydantic import Field

from variated.distributions.domains import Shape
from variated.distributions.estimation import Curve, Estimator, Numbers, Support, on_request, standard
from variated.distributions.model import Distribution
from variated.laws.law import Law, Moments
from variated.laws.shapes import student_law


class Student(Distribution):
    """Student's t: f(x) is proportional to (1 + x²/df)^(−(df + 1)/2)."""

    example: ClassVar = {"df": 5}

    df: Shape = Field(description="The degrees of freedom.")

    def law(self) -> Law:
        return student_law(self.df, 0.0, 1.0)

    def moments(self) -> Moments:
        return 0.0 if self.df > 1.0 else math.nan, self.df / (self.df - 2.0) if self.df > 2.0 else math.inf

    @classmethod
    def estimator(cls) -> Estimator:
        from scipy import special

        def curve(df: Numbers) -> Curve:
            peak = standard.log_rising(0.5 * df, 0.5) - 0.5 * np.log(np.pi * df)
            return Curve(
                lambda x: peak - 0.5 * (df + 1.0) * np.log1p(x * x / df),
                lambda x: (special.stdtr(df, x), special.stdtr(df, -x)),
            )

        return Estimator(Support.REAL, lambda data: {"df": 4.0}, curve, suits=on_request)
