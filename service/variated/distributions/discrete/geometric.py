from typing import ClassVar

import numpy as np

from variated.distributions.estimation import Estimator, Support, standard
from variated.distributions.families import FailureCount


class Geometric(FailureCount):
    """The failures before the first success: F(x) = 1 − p_continue^(x + 1) on 0, 1, 2…"""

    example: ClassVar = {"p_success": 0.25}

    @property
    def successes(self) -> float:
        return 1.0

    @classmethod
    def estimator(cls) -> Estimator:
        return Estimator(
            Support.COUNTS,
            lambda data: {"mean": data.mean()},
            lambda mean: standard.failure_count(np.float64(1.0), mean),
            lambda mean: {"p_success": 1.0 / (1.0 + mean)},
            exact=True,
            shifts=True,
        )
