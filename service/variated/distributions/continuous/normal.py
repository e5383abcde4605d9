from typing import ClassVar

from pydantic import Field

from variated.distributions.domains import Real, Spread
from variated.distributions.estimation import Estimator, Kind, Support, standard
from variated.distributions.model import Distribution
from variated.laws.common_densities import NORMAL
from variated.laws.law import Law, Moments
from variated.laws.transformed import TransformedLaw
from variated.laws.transforms import Affine


class Normal(Distribution):
    """f(x) = e^(−z²/2) / (sd·√(2π)), where z = (x − mean)/sd."""

    example: ClassVar = {"mean": 10, "sd": 2}
    aliases: ClassVar = ("gaussian",)

    mean: Real = Field(0.0, description="The mean.")
    sd: Spread = Field(1.0, description="The standard deviation.")

    def constant(self) -> float | None:
        return self.mean if self.sd == 0.0 else None

    def law(self) -> Law:
        return TransformedLaw(NORMAL, Affine(self.mean, self.sd))

    def moments(self) -> Moments:
        return self.mean, self.sd * self.sd

    @classmethod
    def estimator(cls) -> Estimator:
        return Estimator(
            Support.REAL,
            lambda data: {"mean": data.mean(), "sd": data.sd()},
            lambda mean, sd: standard.NORMAL.located(mean, sd),
            kinds={"mean": Kind.POSITION},
            exact=True,
            mixes=True,
        )
