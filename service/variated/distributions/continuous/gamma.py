from typing import ClassVar

from pydantic import Field

from variated.distributions.domains import Positive, Shape
from variated.distributions.estimation import Estimator, Support, standard, starts
from variated.distributions.mean_and_sd import PositiveMeanAndSd
from variated.distributions.model import reciprocal_or, replaceable
from variated.kernels.arrays import Floats
from variated.laws.law import Law, Moments
from variated.laws.shapes import gamma_law


class Gamma(PositiveMeanAndSd):
    """f(x) is proportional to x^(shape − 1)·e^(−x/scale)."""

    example: ClassVar = {"shape": 2.5, "scale": 1}
    alternatives: ClassVar = (("shape", "scale"), ("shape", "rate"), ("mean", "sd"))
    variations: ClassVar = 1e-9, 1e7

    shape: Shape = replaceable("The shape.")
    scale: Positive | None = Field(None, description="Stretches the distribution.")
    rate: Positive | None = Field(None, description="1/scale.")

    def from_mean_and_sd(self, mean: Floats, sd: Floats) -> dict[str, Floats]:
        return {"shape": (mean / sd) * (mean / sd), "scale": sd * (sd / mean)}

    def implied_parameters(self) -> dict[str, float]:
        usual = self.usual()
        if not isinstance(usual, Gamma):
            return {}
        return {
            "scale": reciprocal_or(usual.scale, usual.rate),
            "rate": reciprocal_or(usual.rate, usual.scale),
        }

    def law(self) -> Law:
        return gamma_law(self.shape, reciprocal_or(self.scale, self.rate))

    def moments(self) -> Moments:
        scale = reciprocal_or(self.scale, self.rate)
        return self.shape * scale, self.shape * scale * scale

    @classmethod
    def estimator(cls) -> Estimator:
        return Estimator(
            Support.POSITIVE,
            lambda data: starts.gamma(data, data.x),
            lambda shape, mean: standard.log_gamma(shape).exp(mean),
            lambda shape, mean: {"shape": shape, "scale": mean / shape},
            exact=True,
            shifts=True,
            mixes=True,
        )
