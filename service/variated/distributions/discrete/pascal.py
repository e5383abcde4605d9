from typing import ClassVar

from pydantic import Field

from variated.distributions.domains import Count
from variated.distributions.estimation import Estimator, Support, on_request, standard, starts
from variated.distributions.families import FailureCount


class Pascal(FailureCount):
    """The sum of n geometrics: f(x) = C(n + x − 1, x)·p_continue^x·p_success^n on 0, 1, 2…"""

    example: ClassVar = {"n": 3, "p_success": 0.25}

    n: Count = Field(description="The number of successes awaited.")

    @property
    def successes(self) -> float:
        return float(self.n)

    @classmethod
    def estimator(cls) -> Estimator:
        return Estimator(
            Support.COUNTS,
            starts.failure_count,
            standard.failure_count,
            lambda n, mean: {"n": n, "p_success": n / (n + mean)},
            whole="n",
            suits=on_request,
        )
