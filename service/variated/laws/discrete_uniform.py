"""Equal masses on a run of whole numbers, however long."""

import math

import numpy as np

from variated.kernels.arrays import Floats
from variated.kernels.portable import log
from variated.laws.countable import invert_near, whole_numbers
from variated.laws.law import Inverter, Law, Moments, Part, Side, Tails


class DiscreteUniform(Law):
    discrete = True
    integer = True
    nbytes = 1 << 10

    def __init__(self, low: float, high: float) -> None:
        self.low, self.high, self._size = low, high, high - low + 1.0

    def _pdf(self, x: Floats) -> Floats:
        return np.where(x == np.floor(x), 1.0 / self._size, 0.0)

    def _logpdf(self, x: Floats) -> Floats:
        return np.where(x == np.floor(x), 0.0 - log(self._size), -np.inf)

    def _tails(self, x: Floats) -> Tails:
        k = np.floor(x)
        return (k - self.low + 1.0) / self._size, (self.high - k) / self._size

    def _inverse(self, p: Floats, side: Side) -> Floats:
        guess = self.high - np.floor(p * self._size) if side.upper else self._invert(p.copy())
        return invert_near(self, p, side, guess)

    def _invert(self, u: Floats) -> Floats:
        u *= self._size
        np.floor(u, out=u)
        u += self.low
        return np.minimum(u, self.high, out=u)

    def _inverter(self) -> Inverter:
        return self._invert

    def support_between(self, low: float, high: float, limit: int) -> Floats | None:
        return whole_numbers(max(low, self.low), min(high, self.high), limit)

    def _moments(self) -> Moments:
        return 0.5 * self.low + 0.5 * self.high, (self._size - 1.0) * (self._size + 1.0) / 12.0

    def _restrict(self, low: float, high: float) -> Part | None:
        part = DiscreteUniform(float(math.ceil(low)), float(math.floor(high)))
        return Part(part, log(part._size / self._size)) if part._size > 0.0 else None
