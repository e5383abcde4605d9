from typing import ClassVar

from variated.distributions.families import Johnson
from variated.laws.common_densities import NORMAL
from variated.laws.law import Law
from variated.laws.transformed import TransformedLaw
from variated.laws.transforms import Logistic


class JohnsonSb(Johnson):
    """gamma + delta·ln(z / (1 − z)) is a standard normal, where z = (x − location)/scale lies in 0…1."""

    example: ClassVar = {"gamma": 1, "delta": 2, "location": 0, "scale": 1}

    def law(self) -> Law:
        return TransformedLaw(NORMAL, self.from_normal(), Logistic(self.location, self.location + self.scale))
