from typing import ClassVar

from variated.distributions.families import LocationScale
from variated.laws.law import Law
from variated.laws.shapes import student_law


class Cauchy(LocationScale):
    """f(x) = 1 / (π·scale·(1 + z²)), where z = (x − location)/scale."""

    example: ClassVar = {"location": 0, "scale": 1}

    def law(self) -> Law:
        return student_law(1.0, self.location, self.scale)
