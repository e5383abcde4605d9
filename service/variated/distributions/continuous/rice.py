from typing import ClassVar

from pydantic import Field

from variated.distributions.domains import Spread
from variated.distributions.model import Distribution
from variated.laws.law import Law
from variated.laws.noncentral import normal_length_law


class Rice(Distribution):
    """The length of (nu + sigma·Z1, sigma·Z2) for independent standard normals Z1 and Z2."""

    example: ClassVar = {"nu": 2.5, "sigma": 1.5}

    nu: Spread = Field(description="The length without noise; 0 gives Rayleigh's distribution.")
    sigma: Spread = Field(1.0, description="The standard deviation of the noise in each direction.")

    def constant(self) -> float | None:
        return self.nu if self.sigma == 0.0 else None

    def law(self) -> Law:
        return normal_length_law(2, self.nu, self.sigma)
