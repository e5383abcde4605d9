from typing import ClassVar

from pydantic import Field

from variated.distributions.domains import Shape
from variated.distributions.estimation import Estimator, Support, on_request, standard
from variated.distributions.model import Distribution
from variated.laws.law import Law, Moments
from variated.laws.shapes import gamma_law


class ChiSquare(Distribution):
    """The gamma distribution with shape df/2 and scale 2; for whole df, a sum of df squared normals."""

    example: ClassVar = {"df": 3}

    df: Shape = Field(description="The degrees of freedom.")

    def law(self) -> Law:
        return gamma_law(0.5 * self.df, 2.0)

    def moments(self) -> Moments:
        return self.df, 2.0 * self.df

    @classmethod
    def estimator(cls) -> Estimator:
        return Estimator(
            Support.POSITIVE,
            lambda data: {"df": data.mean()},
            lambda df: standard.log_gamma(0.5 * df).exp(df),
            suits=on_request,
        )
