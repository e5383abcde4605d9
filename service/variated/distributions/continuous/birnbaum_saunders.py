from typing import ClassVar

import numpy as np

from variated.distributions.estimation import Curve, Estimator, Numbers, Parameters, Sample, Support, standard
from variated.distributions.families import ShapeScale
from variated.laws.common_densities import NORMAL
from variated.laws.law import Law, Moments
from variated.laws.transformed import TransformedLaw
from variated.laws.transforms import Affine, Asinh, Exp


class BirnbaumSaunders(ShapeScale):
    """The fatigue life distribution: F(x) = Φ((√(x/scale) − √(scale/x)) / shape)."""

    example: ClassVar = {"shape": 0.5, "scale": 2}

    def law(self) -> Law:
        return TransformedLaw(
            NORMAL, Affine(0.0, 0.5 * self.shape), Asinh(), Affine(0.0, 2.0), Exp(self.scale)
        )

    def moments(self) -> Moments:
        square = self.shape * self.shape
        return self.scale * (1.0 + 0.5 * square), self.scale * self.scale * square * (1.0 + 1.25 * square)

    @classmethod
    def estimator(cls) -> Estimator:
        def start(data: Sample) -> Parameters:
            scale = np.sqrt(data.mean() / data.mean(1.0 / data.x))
            return {"shape": np.sqrt(data.mean(np.square(data.x - scale) / (data.x * scale))), "scale": scale}

        def curve(shape: Numbers, scale: Numbers) -> Curve:
            return standard.NORMAL.through(
                lambda t: (2.0 * np.sinh(0.5 * t) / shape, np.log(np.cosh(0.5 * t) / shape))
            ).exp(scale)

        return Estimator(Support.POSITIVE, start, curve)
