from typing import ClassVar

from pydantic import Field

from variated.distributions.domains import Real
from variated.distributions.law import Law
from variated.distributions.laws.table import constant
from variated.distributions.model import Distribution


class Deterministic(Distribution):
    """Always `value`. It uses no uniform."""

    example: ClassVar = {"value": 2.5}

    value: Real = Field(description="The one value.")

    def law(self) -> Law:
        return constant(self.value)
