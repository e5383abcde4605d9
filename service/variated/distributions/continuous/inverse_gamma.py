import math
from typing import ClassVar

from variated.distributions.estimation import Estimator, Support, standard, starts
from variated.distributions.families import MomentShapeScale
from variated.kernels.arrays import Floats
from variated.laws.common_densities import LogInverseGamma
from variated.laws.law import Law, Moments
from variated.laws.transformed import TransformedLaw
from variated.laws.transforms import Exp


class InverseGamma(MomentShapeScale):
    """scale/G for a standard gamma variable G: f(x) is proportional to x^(−shape − 1)·e^(−scale/x)."""

    example: ClassVar = {"shape": 4.5, "scale": 2}
    aliases: ClassVar = ("pearson5",)
    variations: ClassVar = 1e-9, 1e7

    def from_mean_and_sd(self, mean: Floats, sd: Floats) -> dict[str, Floats]:
        precision = (mean / sd) * (mean / sd)
        return {"shape": 2.0 + precision, "scale": mean * (1.0 + precision)}

    def law(self) -> Law:
        core = LogInverseGamma(self.shape)
        return TransformedLaw(core, Exp(self.scale / core.centre), tail_index=self.shape)

    def moments(self) -> Moments:
        mean = self.scale / (self.shape - 1.0) if self.shape > 1.0 else math.inf
        return mean, mean * mean / (self.shape - 2.0) if self.shape > 2.0 else math.inf

    @classmethod
    def estimator(cls) -> Estimator:
        return Estimator(
            Support.POSITIVE,
            lambda data: starts.gamma(data, 1.0 / data.x),
            lambda shape, mean: standard.log_gamma(shape).negated().exp(1.0 / mean),
            lambda shape, mean: {"shape": shape, "scale": shape / mean},
            exact=True,
            mixes=True,
        )
