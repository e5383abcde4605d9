"""What every kind of vector provides."""

import math
from abc import ABC, abstractmethod
from collections.abc import Sequence

import numpy as np

from variated.fields import require
from variated.kernels.arrays import Floats, floats

Moments = tuple[Floats, Floats]
"""The mean and the standard deviation of each entry."""


class VectorSampler(ABC):
    """A vector's set-up. Threads share it, so drawing leaves it unchanged."""

    width: int
    nbytes = 0
    integer = False
    choices = 1
    """Among how many items one uniform chooses."""

    @abstractmethod
    def transform(self, u: Floats) -> Floats:
        """One vector from each row of `width` uniforms, which it may overwrite."""

    @abstractmethod
    def moments(self) -> Moments | None:
        """None where they have no closed form."""


def scaled_weights(weights: Sequence[float]) -> Floats:
    """Times a power of two, which is exact, so that their sums neither overflow nor lose digits."""
    given = floats(weights)
    require(bool(given.any()), "weights", "have an entry above 0")
    return np.ldexp(given, 980 - math.frexp(given.max())[1])
