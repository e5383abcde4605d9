import math
from typing import ClassVar

from pydantic import Field

from variated.distributions.families import LocationScale
from variated.kernels.arrays import Floats
from variated.kernels.special import log_normal_cdf
from variated.laws.common_densities import NORMAL
from variated.laws.law import Law, Moments
from variated.laws.standard_density import StandardDensity
from variated.laws.transformed import TransformedLaw
from variated.laws.transforms import Affine


class _Skewed(StandardDensity):
    cost = 4

    def __init__(self, alpha: float) -> None:
        self._alpha = alpha
        self.width = 1.0 / max(abs(alpha), 1.0)

    def log_density(self, t: Floats) -> Floats:
        return -0.5 * t * t + log_normal_cdf(self._alpha * t)


class SkewNormal(LocationScale):
    """Azzalini's distribution: f(x) = 2·φ(z)·Φ(alpha·z) / scale, where z = (x − location)/scale."""

    example: ClassVar = {"location": 8, "scale": 4, "alpha": -2.5}

    alpha: float = Field(ge=-1e12, le=1e12, description="Positive skews to the right; 0 gives the normal.")

    def law(self) -> Law:
        return TransformedLaw(
            _Skewed(self.alpha) if self.alpha else NORMAL, Affine(self.location, self.scale)
        )

    def moments(self) -> Moments:
        mean = math.sqrt(2.0 / math.pi) * self.alpha / math.sqrt(1.0 + self.alpha * self.alpha)
        return self.in_units(mean, 1.0 - mean * mean)
