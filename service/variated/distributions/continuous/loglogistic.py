import math
from typing import ClassVar

from variated.distributions.estimation import Estimator, Support, standard, starts
from variated.distributions.families import MomentShapeScale
from variated.kernels.arrays import Floats
from variated.kernels.portable import sin_turns
from variated.kernels.variation import loglogistic_shape
from variated.laws.common_densities import LOGISTIC
from variated.laws.law import Law
from variated.laws.transformed import TransformedLaw, edge_density
from variated.laws.transforms import Affine, Exp


class Loglogistic(MomentShapeScale):
    """F(x) = 1 / (1 + (x/scale)^−shape)."""

    example: ClassVar = {"shape": 5, "scale": 2}
    variations: ClassVar = 1e-17, 1e7

    def from_mean_and_sd(self, mean: Floats, sd: Floats) -> dict[str, Floats]:
        shape = loglogistic_shape(sd / mean)
        return {"shape": shape, "scale": mean * (sin_turns(0.5 / shape) * shape / math.pi)}

    def law(self) -> Law:
        ends = edge_density(self.shape, 1.0 / self.scale), 0.0
        return TransformedLaw(
            LOGISTIC, Affine(0.0, 1.0 / self.shape), Exp(self.scale), ends=ends, tail_index=self.shape
        )

    @classmethod
    def estimator(cls) -> Estimator:
        return Estimator(
            Support.POSITIVE,
            lambda data: {"shape": 1.8 / starts.log_spread(data)[1], "scale": data.quantile(0.5)},
            lambda shape, scale: standard.LOGISTIC.exp(scale, shape),
            shifts=True,
        )
