from typing import ClassVar

import numpy as np
from pydantic import Field

from variated.distributions.domains import Shape
from variated.distributions.estimation import (
    Curve,
    Estimator,
    Numbers,
    Parameters,
    Sample,
    Support,
    curves,
    starts,
)
from variated.distributions.model import Distribution
from variated.kernels.portable import log
from variated.laws.common_densities import LogOdds
from variated.laws.law import Law
from variated.laws.transformed import TransformedLaw, edge_density
from variated.laws.transforms import Affine, Exp, Softplus


class Kumaraswamy(Distribution):
    """F(x) = 1 − (1 − x^alpha)^beta on 0…1."""

    example: ClassVar = {"alpha": 2, "beta": 5}

    alpha: Shape = Field(description="The shape at 0.")
    beta: Shape = Field(description="The shape at 1.")

    def law(self) -> Law:
        # x^alpha is a beta variable, and its logarithm is −softplus(−log odds).
        core = LogOdds(1.0, self.beta)
        steps = Affine(log(self.beta), -1.0), Softplus(), Affine(0.0, -1.0 / self.alpha), Exp()
        ends = edge_density(self.alpha, self.beta), edge_density(self.beta, self.alpha)
        return TransformedLaw(core, *steps, ends=ends)

    @classmethod
    def estimator(cls) -> Estimator:
        def start(data: Sample) -> Parameters:
            # The likeliest beta for this alpha.
            alpha = 1.0 / starts.log_spread(data)[1]
            return {"alpha": alpha, "beta": -1.0 / data.mean(np.log1p(-(data.x**alpha)))}

        def curve(alpha: Numbers, beta: Numbers) -> Curve:
            return Curve(
                lambda x: (
                    np.log(alpha * beta) + (alpha - 1.0) * np.log(x) + (beta - 1.0) * np.log1p(-(x**alpha))
                ),
                lambda x: curves.from_log_sf(beta * np.log1p(-(np.clip(x, 0.0, 1.0) ** alpha))),
            )

        return Estimator(Support.UNIT, start, curve, suits=starts.look_like_shares)
