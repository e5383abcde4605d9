from typing import ClassVar

from pydantic import Field

from variated.distributions.domains import Shape
from variated.distributions.estimation import Estimator, Support, on_request, standard
from variated.distributions.model import Distribution
from variated.laws.law import Law, Moments
from variated.laws.shapes import odds_law, odds_moments


class F(Distribution):
    """Fisher and Snedecor's F: the ratio of two chi-square variables, each over its degrees of freedom."""

    example: ClassVar = {"df1": 5, "df2": 20}

    df1: Shape = Field(description="The numerator's degrees of freedom.")
    df2: Shape = Field(description="The denominator's degrees of freedom.")

    def law(self) -> Law:
        return odds_law(0.5 * self.df1, 0.5 * self.df2, self.df2 / self.df1)

    def moments(self) -> Moments:
        return odds_moments(0.5 * self.df1, 0.5 * self.df2, self.df2 / self.df1)

    @classmethod
    def estimator(cls) -> Estimator:
        return Estimator(
            Support.POSITIVE,
            lambda data: {"df1": 5.0, "df2": 5.0},
            lambda df1, df2: standard.log_odds(0.5 * df1, 0.5 * df2).exp(1.0),
            suits=on_request,
        )
