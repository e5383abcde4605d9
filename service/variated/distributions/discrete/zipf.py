from typing import ClassVar

from pydantic import Field

from variated.distributions.model import Distribution
from variated.fields import MAX_SAFE_INTEGER
from variated.kernels.portable import log
from variated.laws.lattice import MassFunction
from variated.laws.law import Law


class Zipf(Distribution):
    """f(x) is proportional to x^−exponent on 1…n."""

    example: ClassVar = {"n": 20, "exponent": 1.2}

    n: int = Field(ge=1, le=MAX_SAFE_INTEGER, description="The number of ranks.")
    exponent: float = Field(ge=0, le=1e6, description="How fast the masses fall; 0 makes them equal.")

    def law(self) -> Law:
        return MassFunction(1.0, float(self.n), 1.0, lambda k: -self.exponent * log(k)).law()
