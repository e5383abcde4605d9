import math
from typing import ClassVar

import numpy as np
from pydantic import Field

from variated.distributions.domains import Positive, Shape
from variated.distributions.estimation import Estimator, Support, standard, starts
from variated.distributions.model import Distribution
from variated.laws.common_densities import LogGamma
from variated.laws.law import Law
from variated.laws.transformed import TransformedLaw, edge_density
from variated.laws.transforms import Affine, Exp


class Nakagami(Distribution):
    """The square root of a gamma variable with this shape and a mean of `spread`."""

    example: ClassVar = {"shape": 2.5, "spread": 1.5}

    shape: Shape = Field(description="The fading parameter m.")
    spread: Positive = Field(description="The mean of the square.")

    def law(self) -> Law:
        core, root = LogGamma(self.shape), math.sqrt(self.spread)
        ends = edge_density(2.0 * self.shape, math.sqrt(2.0 / math.pi) / root), 0.0
        return TransformedLaw(
            core, Affine(0.0, 0.5), Exp(root * math.sqrt(core.centre / self.shape)), ends=ends
        )

    @classmethod
    def estimator(cls) -> Estimator:
        return Estimator(
            Support.POSITIVE,
            lambda data: starts.gamma(data, data.x * data.x),
            lambda shape, mean: standard.log_gamma(shape).exp(np.sqrt(mean), 2.0),
            lambda shape, mean: {"shape": shape, "spread": mean},
            exact=True,
        )
