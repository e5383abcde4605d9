import math
from typing import ClassVar

import numpy as np
from pydantic import Field

from variated.distributions.estimation import Curve, Estimator, Kind, Numbers, Parameters, Support, standard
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

    @classmethod
    def estimator(cls) -> Estimator:
        from scipy import special

        # By mean, sd and asinh(alpha), which the data tell apart far better than location and alpha.
        def fields(mean: Numbers, sd: Numbers, skew: Numbers) -> Parameters:
            lean = np.tanh(skew) * np.sqrt(2.0 / np.pi)
            scale = sd / np.sqrt(1.0 - lean * lean)
            return {"location": mean - scale * lean, "scale": scale, "alpha": np.sinh(skew)}

        def curve(**parameters: Numbers) -> Curve:
            location, scale, alpha = fields(**parameters).values()
            # Further on towards the half-normal, the likelihood rises too slowly to tell it from a peak.
            alpha = np.where(abs(alpha) < 2e3, alpha, np.nan)

            def tails(z: Numbers) -> tuple[Numbers, Numbers]:
                moved = 2.0 * special.owens_t(z, alpha)
                return special.ndtr(z) - moved, special.ndtr(-z) + moved

            return Curve(
                lambda z: standard.NORMAL.logpdf(z) + special.log_ndtr(alpha * z) + np.log(2.0), tails
            ).located(location, scale)

        return Estimator(
            Support.REAL,
            lambda data: {"mean": data.mean(), "sd": data.sd(), "skew": np.array([[-1.2], [1.2]])},
            curve,
            fields,
            {"mean": Kind.POSITION, "skew": Kind.REAL},
        )
