from typing import ClassVar

from pydantic import Field

from variated.distributions.domains import Count
from variated.distributions.families import FailureCount


class Pascal(FailureCount):
    """The sum of n geometrics: f(x) = C(n + x − 1, x)·p_continue^x·p_success^n on 0, 1, 2…"""

    example: ClassVar = {"n": 3, "p_success": 0.25}

    n: Count = Field(description="The number of successes awaited.")

    @property
    def successes(self) -> float:
        return float(self.n)
