from typing import ClassVar

from pydantic import Field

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
