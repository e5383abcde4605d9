from typing import ClassVar

import numpy as np
from pydantic import Field

from variated.distributions.estimation import (
    Curve,
    Estimator,
    Kind,
    Numbers,
    Parameters,
    Sample,
    Support,
    standard,
    starts,
)
from variated.distributions.families import ShapeScale
from variated.fields import require
from variated.kernels.arrays import floats
from variated.kernels.portable import exp, log, scaled_exp_in_place
from variated.kernels.variation import log_factorial
from variated.laws.common_densities import LogGamma, LogInverseGamma
from variated.laws.law import Law
from variated.laws.transformed import TransformedLaw, edge_density
from variated.laws.transforms import Affine, Exp


class GeneralizedGamma(ShapeScale):
    """Stacy's distribution: (x/scale)^power is a standard gamma variable with this shape."""

    example: ClassVar = {"shape": 2.5, "power": 1.5, "scale": 4}

    power: float = Field(ge=-1e18, le=1e18, description="1 gives the gamma; below 0, the tail is heavy.")

    def check(self) -> None:
        require(abs(self.power) >= 1e-15, "power", "be at least 1e-15 away from 0")

    def law(self) -> Law:
        core = LogGamma(self.shape) if self.power > 0.0 else LogInverseGamma(self.shape)
        centre = floats(log(core.centre) / self.power)
        scaled_exp_in_place(centre, self.scale)
        steps = Affine(0.0, 1.0 / abs(self.power)), Exp(float(centre[0]))
        if self.power < 0.0:
            return TransformedLaw(core, *steps, tail_index=-self.shape * self.power)
        at_zero = edge_density(self.shape * self.power, exp(-log_factorial(self.shape)) / self.scale)
        return TransformedLaw(core, *steps, ends=(at_zero, 0.0))

    @classmethod
    def estimator(cls) -> Estimator:
        # Prentice's (1974) parameters, which pass smoothly through the lognormal at q = 0.
        def start(data: Sample) -> Parameters:
            centre, spread = starts.log_spread(data)
            return {"q": np.array([[-0.3], [0.3]]), "sigma": spread, "centre": centre}

        def curve(q: Numbers, sigma: Numbers, centre: Numbers) -> Curve:
            base = standard.log_gamma(1.0 / (q * q))

            def tails(z: Numbers) -> tuple[Numbers, Numbers]:
                cdf, sf = base.tails(q * z)
                return np.where(q > 0.0, cdf, sf), np.where(q > 0.0, sf, cdf)

            return Curve(lambda z: base.logpdf(q * z) + np.log(abs(q)), tails).exp(centre, 1.0 / sigma)

        def fields(q: float, sigma: float, centre: float) -> Parameters:
            return {"shape": 1.0 / (q * q), "power": q / sigma, "scale": centre * (q * q) ** (sigma / q)}

        return Estimator(Support.POSITIVE, start, curve, fields, {"q": Kind.REAL})
