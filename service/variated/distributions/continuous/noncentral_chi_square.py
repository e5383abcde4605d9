from typing import ClassVar

from pydantic import Field

from variated.distributions.domains import Shape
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
