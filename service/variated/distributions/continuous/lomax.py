from typing import ClassVar

from variated.distributions.estimation import Estimator, Support, standard
from variated.distributions.families import ShapeScale
from variated.laws.common_densities import EXPONENTIAL
from variated.laws.law import Law, Moments
from variated.laws.shapes import odds_moments
from variated.laws.transformed import TransformedLaw
from variated.laws.transforms import Affine, Expm1


class Lomax(ShapeScale):
    """Pareto's distribution moved to start at 0: F(x) = 1 − (1 + x/scale)^−shape."""

    example: ClassVar = {"shape": 4.5, "scale": 2}

    def law(self) -> Law:
        steps = Affine(0.0, 1.0 / self.shape), Expm1(), Affine(0.0, self.scale)
        return TransformedLaw(EXPONENTIAL, *steps, tail_index=self.shape)

    def moments(self) -> Moments:
        return odds_moments(1.0, self.shape, self.scale)

    @classmethod
    def estimator(cls) -> Estimator:
        # As the shape grows, scale/shape tends to an exponential's mean.
        return Estimator(
            Support.POSITIVE,
            lambda data: {"shape": 2.0, "unit": data.quantile(0.5)},
            lambda shape, unit: standard.log_lomax(shape).exp(unit),
            lambda shape, unit: {"shape": shape, "scale": unit * shape},
        )
