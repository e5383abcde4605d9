from typing import ClassVar

from pydantic import Field

from variated.distributions.domains import Positive, Shape
from variated.distributions.model import Distribution, reciprocal_or
from variated.laws.law import Law, Moments
from variated.laws.shapes import gamma_law


class Gamma(Distribution):
    """f(x) is proportional to x^(shape − 1)·e^(−x/scale)."""

    example: ClassVar = {"shape": 2.5, "scale": 1}
    alternatives: ClassVar = (("scale",), ("rate",))

    shape: Shape = Field(description="The shape.")
    scale: Positive | None = Field(None, description="Stretches the law.")
    rate: Positive | None = Field(None, description="1/scale.")

    def law(self) -> Law:
        return gamma_law(self.shape, reciprocal_or(self.scale, self.rate))

    def moments(self) -> Moments:
        scale = reciprocal_or(self.scale, self.rate)
        return self.shape * scale, self.shape * scale * scale
