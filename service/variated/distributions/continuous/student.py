import math
from typing import ClassVar

from pydantic import Field

from variated.distributions.domains import Shape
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
