"""A standard variable for each entry of an array: the simple kinds, and what all kinds can do."""

from abc import ABC, abstractmethod

import numpy as np

from variated.kernels.arrays import Floats, floats
from variated.kernels.portable import exp
from variated.laws.law import IDF, UPPER_IDF, Law, Tails
from variated.varying.columns import Column

# The relative error of a tail in a table of masses, or in the kernels that stand in for one.
_MASSES_ERROR = 3e-13


def count_error(size: Column, sd: Column) -> Column:
    """In a wide distribution, the last bits of a count of this size move its tails as well."""
    return _MASSES_ERROR + 4e-15 * np.abs(size) / np.maximum(sd, 1.0)


class Standard(ABC):
    """No method changes its arguments. A result is NaN where only a set-up for that entry can tell."""

    discrete = False
    integer = False
    has_masses = False
    # How far a point mass may lie from the decimal that it stands for.
    slack = 0.0

    @abstractmethod
    def tails(self, t: Floats) -> Tails:
        """P(T ≤ t) and P(T > t), each accurate in its own tail."""

    @abstractmethod
    def inverse(self, below: Floats, above: Floats) -> Floats:
        """The least t with P(T ≤ t) > below. `above` is 1 − below, and the smaller of them is accurate."""

    @abstractmethod
    def reach(self, depth: Column) -> tuple[Column, Column]:
        """Points, quick to find, beyond which each tail is at most e^−depth."""

    def draw(self, u: Floats) -> Floats:
        """The inverse at uniforms."""
        return self.inverse(u, 1.0 - u)

    def error(self) -> Column:
        """A bound on the relative error of the tails, near the middle."""
        return 2e-15


class Shared(Standard):
    """One law for every entry."""

    def __init__(self, law: Law, slack: float = 0.0) -> None:
        self.law, self.discrete, self.integer = law, law.discrete, law.integer
        self.has_masses, self.slack = law.has_masses, slack

    def tails(self, t: Floats) -> Tails:
        return self.law.tails(t)

    def inverse(self, below: Floats, above: Floats) -> Floats:
        t, lower = np.full(below.size, np.nan), below <= above
        for levels, chosen, side in ((below, lower, IDF), (above, below > above, UPPER_IDF)):
            t[chosen] = self.law.inverse(levels[chosen], side)
        return t

    def reach(self, depth: Column) -> tuple[Column, Column]:
        if self.law.bounded:
            return self.law.low, self.law.high
        level = exp(-floats(depth))
        return self.law.inverse(level, IDF), self.law.inverse(level, UPPER_IDF)

    def draw(self, u: Floats) -> Floats:
        return self.law.inverter(u.copy())

    def error(self) -> Column:
        if not self.discrete:
            return super().error()
        low, middle, high = self.law.idf(floats([0.16, 0.5, 0.84])).tolist()
        return _MASSES_ERROR if self.law.cost == 1 else count_error(middle, 0.5 * (high - low))


class Equilikely(Standard):
    """The whole numbers from 0 to size − 1."""

    discrete = integer = has_masses = True

    def __init__(self, size: Column) -> None:
        self._size = size

    def tails(self, t: Floats) -> Tails:
        passed = np.clip(np.floor(t) + 1.0, 0.0, self._size)
        return passed / self._size, (self._size - passed) / self._size

    def inverse(self, below: Floats, above: Floats) -> Floats:
        return self.draw(below)

    def reach(self, depth: Column) -> tuple[Column, Column]:
        return 0.0, self._size - 1.0

    def draw(self, u: Floats) -> Floats:
        return np.minimum(np.floor(u * self._size), self._size - 1.0)


class Trapezoid(Standard):
    """On 0…1, a density that rises over the first `rise` and falls over the last `fall`."""

    def __init__(self, rise: Column, fall: Column) -> None:
        self._rise, self._fall = rise, fall
        self._height = 2.0 / (2.0 - rise - fall)

    def _area(self, distance: Floats, near: Column, far: Column) -> Floats:
        """The probability within a distance of the end whose slope has the width `near`."""
        rising, falling = np.minimum(distance, near), np.maximum(distance - (1.0 - far), 0.0)
        area = np.where(rising > 0.0, 0.5 * rising * (rising / near), 0.0) + (distance - rising)
        return self._height * (area - np.where(falling > 0.0, 0.5 * falling * (falling / far), 0.0))

    def _distance(self, tail: Floats, near: Column, far: Column) -> Floats:
        """The inverse of `_area`, up to a tail of one half."""
        area = tail / self._height
        flat = area + 0.5 * near
        past = np.maximum(flat - (1.0 - far), 0.0)
        falling = (1.0 - far) + 2.0 * past / (1.0 + np.sqrt(1.0 - 2.0 * past / far))
        return np.where(area < 0.5 * near, np.sqrt(2.0 * area * near), np.where(past > 0.0, falling, flat))

    def tails(self, t: Floats) -> Tails:
        t = np.clip(t, 0.0, 1.0)
        return self._area(t, self._rise, self._fall), self._area(1.0 - t, self._fall, self._rise)

    def inverse(self, below: Floats, above: Floats) -> Floats:
        rise, fall = self._rise, self._fall
        from_top = 1.0 - self._distance(above, fall, rise)
        return np.where(below <= above, self._distance(below, rise, fall), from_top)

    def reach(self, depth: Column) -> tuple[Column, Column]:
        return 0.0, 1.0
