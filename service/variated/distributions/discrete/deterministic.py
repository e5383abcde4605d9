from typing import ClassVar

from pydantic import Field

from variated.distributions.domains import Real
from variated.distributions.model import Distribution
from variated.laws.law import Law
from variated.laws.table import constant


class Deterministic(Distribution):
    """Always `value`. It uses no uniform."""

    example: ClassVar = {"value": 2.5}

    value: Real = Field(description="The one value.")

    def law(self) -> Law:
        return constant(self.value)
