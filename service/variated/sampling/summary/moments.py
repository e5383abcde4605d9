"""A sample's moments and extremes, block by block."""

import math

import numpy as np

from variated.kernels import portable
from variated.kernels.arrays import Floats


class Moments:
    """Merges blocks as Chan, Golub and LeVeque (1979) do, in a unit that keeps their squares in range."""

    def __init__(self) -> None:
        self.count = 0
        self.low, self.high = math.inf, -math.inf
        self._origin, self._unit = 0.0, 5e-324
        self._mean = self._squares = 0.0

    def add(self, values: Floats) -> None:
        if not self.count:
            self._origin = float(values[values.size // 2])
        self.low, self.high = min(self.low, float(values.min())), max(self.high, float(values.max()))
        unit = max(math.ldexp(0.5, math.frexp(max(-self.low, self.high, 5e-324))[1]), self._unit)
        shrink, self._unit = self._unit / unit, unit
        self._mean, self._squares = self._mean * shrink, self._squares * shrink * shrink
        distances = values / unit - self._origin / unit
        mean = portable.total(distances) / values.size
        gap, share = mean - self._mean, values.size / (self.count + values.size)
        self._squares += portable.total(np.square(distances - mean)) + gap * gap * self.count * share
        self._mean += gap * share
        self.count += values.size

    @property
    def mean(self) -> float | None:
        return (self._origin / self._unit + self._mean) * self._unit if self.count else None

    @property
    def sd(self) -> float | None:
        return math.sqrt(self._squares / (self.count - 1)) * self._unit if self.count > 1 else None

    @property
    def variance(self) -> float | None:
        """With divisor n − 1."""
        return self._squares / (self.count - 1) * self._unit * self._unit if self.count > 1 else None
