from typing import ClassVar

from pydantic import Field

from variated.distributions.domains import Positive
from variated.distributions.model import Distribution
from variated.laws.common_densities import EXPONENTIAL
from variated.laws.law import Law
from variated.laws.transformed import TransformedLaw
from variated.laws.transforms import Affine, Log1p


class Gompertz(Distribution):
    """F(x) = 1 − exp(−shape·(e^(rate·x) − 1))."""

    example: ClassVar = {"shape": 0.2, "rate": 1.5}

    shape: float = Field(ge=1e-100, le=1e100, description="The hazard at 0, over the rate.")
    rate: Positive = Field(description="How fast the hazard grows.")

    def law(self) -> Law:
        return TransformedLaw(
            EXPONENTIAL, Affine(0.0, 1.0 / self.shape), Log1p(), Affine(0.0, 1.0 / self.rate)
        )
