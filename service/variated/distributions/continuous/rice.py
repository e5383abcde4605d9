from typing import ClassVar

import numpy as np
from pydantic import Field

from variated.distributions.domains import Spread
from variated.distributions.estimation import Curve, Estimator, Numbers, Support, on_request, standard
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

    @classmethod
    def estimator(cls) -> Estimator:
        from scipy import special

        def curve(nu: Numbers, sigma: Numbers) -> Curve:
            a = nu / sigma
            return Curve(
                lambda z: np.log(z * special.i0e(z * a)) - 0.5 * np.square(z - a),
                lambda z: standard.noncentral_tails(2.0, a * a, np.square(np.maximum(z, 0.0))),
            ).located(0.0, sigma)

        return Estimator(
            Support.POSITIVE,
            lambda data: {"nu": data.mean(), "sigma": data.sd()},
            curve,
            regular=False,
            suits=on_request,
        )
