from typing import ClassVar

import numpy as np
from pydantic import Field

from variated.distributions.domains import Shape
from variated.distributions.estimation import Curve, Estimator, Numbers, Support, on_request, standard
from variated.distributions.model import Distribution
from variated.kernels.portable import exp
from variated.laws.law import Law, Moments
from variated.laws.noncentral import LogNoncentralGamma
from variated.laws.transformed import TransformedLaw, edge_density
from variated.laws.transforms import Exp


class NoncentralChiSquare(Distribution):
    """A chi-square with df + 2·J degrees of freedom, where J is Poisson with mean noncentrality/2."""

    example: ClassVar = {"df": 2.5, "noncentrality": 8}

    df: Shape = Field(description="The degrees of freedom.")
    noncentrality: float = Field(ge=0, le=1e18, description="λ: the sum of the normals' squared means.")

    def law(self) -> Law:
        shape, extra = 0.5 * self.df, 0.5 * self.noncentrality
        core = LogNoncentralGamma(shape, extra)
        ends = edge_density(shape, 0.5 * exp(-extra)), 0.0
        return TransformedLaw(core, Exp(2.0 * core.centre), ends=ends)

    def moments(self) -> Moments:
        return self.df + self.noncentrality, 2.0 * self.df + 4.0 * self.noncentrality

    @classmethod
    def estimator(cls) -> Estimator:
        from scipy import special

        def curve(df: Numbers, noncentrality: Numbers) -> Curve:
            def logpdf(x: Numbers) -> Numbers:
                bessel = special.ive(0.5 * df - 1.0, np.sqrt(noncentrality * x))
                return (
                    np.log(0.5 * bessel)
                    + (0.25 * df - 0.5) * np.log(x / noncentrality)
                    - 0.5 * np.square(np.sqrt(x) - np.sqrt(noncentrality))
                )

            return Curve(logpdf, lambda x: standard.noncentral_tails(df, noncentrality, np.maximum(x, 0.0)))

        return Estimator(
            Support.POSITIVE,
            lambda data: dict.fromkeys(("df", "noncentrality"), 0.5 * data.mean()),
            curve,
            suits=on_request,
        )
