import math
from typing import ClassVar

from pydantic import Field

from variated.distributions.domains import Real
from variated.distributions.model import Distribution
from variated.kernels.arrays import Floats
from variated.kernels.portable import sin_turns
from variated.laws.law import Law
from variated.laws.standard_density import Symmetric
from variated.laws.transformed import TransformedLaw
from variated.laws.transforms import Affine


class _Angle(Symmetric):
    low, high = -math.pi, math.pi

    def __init__(self, kappa: float) -> None:
        self._kappa = kappa
        self.width = 1.0 / math.sqrt(max(kappa, 1.0))

    def log_density(self, t: Floats) -> Floats:
        half_sine = sin_turns(t / (4.0 * math.pi))
        return -2.0 * self._kappa * half_sine * half_sine


class VonMises(Distribution):
    """f(x) is proportional to exp(kappa·cos(x − location)) on location ± π."""

    example: ClassVar = {"location": 0, "kappa": 2.5}

    location: Real = Field(0.0, description="The mean direction, in radians.")
    kappa: float = Field(ge=0, le=1e18, description="The concentration; 0 gives a uniform angle.")

    def law(self) -> Law:
        return TransformedLaw(_Angle(self.kappa), Affine(self.location, 1.0))
