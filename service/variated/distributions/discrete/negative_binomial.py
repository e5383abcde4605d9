from typing import ClassVar

from pydantic import Field

from variated.distributions.domains import LARGEST_COUNT
from variated.distributions.families import FailureCount
from variated.fields import require


class NegativeBinomial(FailureCount):
    """Pascal's law with real n: f(x) = Γ(n + x)/(Γ(n)·x!)·p_continue^x·p_success^n on 0, 1, 2…"""

    example: ClassVar = {"n": 2.5, "p_success": 0.3}

    n: float = Field(ge=0, le=LARGEST_COUNT, description="The number of successes awaited.")

    def check(self) -> None:
        super().check()
        require(self.n == 0.0 or self.n >= 1e-15, "n", "be 0, or within the supported range from 1e-15 up")

    @property
    def successes(self) -> float:
        return self.n
