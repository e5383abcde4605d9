from typing import ClassVar

from pydantic import Field

from variated.distributions.domains import Shape
from variated.distributions.model import Distribution
from variated.kernels.portable import log
from variated.laws.common_densities import LogOdds
from variated.laws.law import Law
from variated.laws.transformed import TransformedLaw, edge_density
from variated.laws.transforms import Affine, Exp, Softplus


class Kumaraswamy(Distribution):
    """F(x) = 1 − (1 − x^alpha)^beta on 0…1."""

    example: ClassVar = {"alpha": 2, "beta": 5}

    alpha: Shape = Field(description="The shape at 0.")
    beta: Shape = Field(description="The shape at 1.")

    def law(self) -> Law:
        # x^alpha is a beta variable, and its logarithm is −softplus(−log odds).
        core = LogOdds(1.0, self.beta)
        steps = Affine(log(self.beta), -1.0), Softplus(), Affine(0.0, -1.0 / self.alpha), Exp()
        ends = edge_density(self.alpha, self.beta), edge_density(self.beta, self.alpha)
        return TransformedLaw(core, *steps, ends=ends)
