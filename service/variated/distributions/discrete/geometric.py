from typing import ClassVar

from variated.distributions.families import FailureCount


class Geometric(FailureCount):
    """The failures before the first success: F(x) = 1 − p_continue^(x + 1) on 0, 1, 2…"""

    example: ClassVar = {"p_success": 0.25}

    @property
    def successes(self) -> float:
        return 1.0
