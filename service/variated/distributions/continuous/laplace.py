from typing import ClassVar

from variated.distributions.families import LocationScale
from variated.distributions.law import Law, Moments
from variated.distributions.laws.charted import Charted
from variated.distributions.laws.core import Symmetric
from variated.distributions.laws.cores import EXPONENTIAL
from variated.distributions.laws.steps import Affine
from variated.kernels.arrays import Floats


class _DoubleExponential(Symmetric):
    half = EXPONENTIAL

    def log_density(self, t: Floats) -> Floats:
        return -abs(t)


class Laplace(LocationScale):
    """f(x) = e^−|z| / (2·scale), where z = (x − location)/scale."""

    example: ClassVar = {"location": 0, "scale": 1}

    def law(self) -> Law:
        return Charted(_DoubleExponential(), Affine(self.location, self.scale))

    def moments(self) -> Moments:
        return self.in_units(0.0, 2.0)
