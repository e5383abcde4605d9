from typing import ClassVar

import numpy as np
from pydantic import Field

from variated.distributions.domains import Shape
from variated.distributions.estimation import Curve, Estimator, Numbers, Support, standard, starts
from variated.distributions.families import ShapeScale
from variated.kernels.portable import log
from variated.laws.common_densities import LogOdds
from variated.laws.law import Law
from variated.laws.transformed import TransformedLaw, edge_density
from variated.laws.transforms import Affine, Exp


class Burr(ShapeScale):
    """Burr's type XII, or Singh–Maddala: F(x) = 1 − (1 + (x/scale)^shape)^−tail."""

    example: ClassVar = {"shape": 2.5, "tail": 2, "scale": 4}

    tail: Shape = Field(description="The larger, the lighter the tail; 1 gives the loglogistic.")

    def law(self) -> Law:
        # (x/scale)^shape is the odds of a beta variable.
        steps = Affine(-log(self.tail) / self.shape, 1.0 / self.shape), Exp(self.scale)
        ends = edge_density(self.shape, self.tail / self.scale), 0.0
        return TransformedLaw(LogOdds(1.0, self.tail), *steps, ends=ends, tail_index=self.shape * self.tail)

    @classmethod
    def estimator(cls) -> Estimator:
        def curve(shape: Numbers, tail: Numbers, unit: Numbers) -> Curve:
            # Further on towards the Pareto, the likelihood rises too slowly to tell it from a peak.
            return standard.log_lomax(np.where(tail > 5e-4, tail, np.nan)).exp(unit, shape)

        # `unit` stays near the data however the shapes change, which the scale does not.
        return Estimator(
            Support.POSITIVE,
            lambda data: {"shape": 1.8 / starts.log_spread(data)[1], "tail": 1.0, "unit": data.quantile(0.5)},
            curve,
            lambda shape, tail, unit: {"shape": shape, "tail": tail, "scale": unit * tail ** (1.0 / shape)},
        )
