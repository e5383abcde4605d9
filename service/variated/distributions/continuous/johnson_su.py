from typing import ClassVar

import numpy as np

from variated.distributions.estimation import (
    Curve,
    Estimator,
    Kind,
    Numbers,
    Parameters,
    Support,
    standard,
    starts,
)
from variated.distributions.families import Johnson
from variated.laws.common_densities import NORMAL
from variated.laws.law import Law, Moments
from variated.laws.transformed import TransformedLaw
from variated.laws.transforms import Affine, Sinh


class JohnsonSu(Johnson):
    """Johnson's unbounded distribution: gamma + delta·asinh((x − location)/scale) is a standard normal."""

    example: ClassVar = {"gamma": 1, "delta": 2, "location": 0, "scale": 1}

    def law(self) -> Law:
        return TransformedLaw(NORMAL, self.from_normal(), Sinh(), Affine(self.location, self.scale))

    def moments(self) -> Moments:
        spread, skew = 1.0 / (self.delta * self.delta), self.gamma / self.delta
        variance = 0.5 * np.expm1(spread) * (np.exp(spread) * np.cosh(2.0 * skew) + 1.0)
        return self.in_units(-np.exp(0.5 * spread) * np.sinh(skew), variance)

    @classmethod
    def estimator(cls) -> Estimator:
        # The median and the slope there stay near the data however the shapes change.
        def fields(skew: Numbers, delta: Numbers, location: Numbers, scale: Numbers) -> Parameters:
            stretch = scale * delta / np.cosh(skew)
            return {
                "gamma": -skew * delta,
                "delta": delta,
                "location": location - stretch * np.sinh(skew),
                "scale": stretch,
            }

        def curve(skew: Numbers, delta: Numbers, **place: Numbers) -> Curve:
            own = fields(skew, delta, **place)
            bent = standard.NORMAL.located(skew, 1.0 / delta).through(
                lambda z: (np.arcsinh(z), -0.5 * np.log1p(z * z))
            )
            return bent.located(own["location"], own["scale"])

        return Estimator(
            Support.REAL,
            lambda data: {"skew": 0.0, "delta": 1.3, **starts.quartiles(data)},
            curve,
            fields,
            starts.LOCATED | {"skew": Kind.REAL},
        )
