"""A discrete law held as a table of values and masses."""

import numpy as np

from variated.kernels.arrays import Floats, Integers, floats
from variated.kernels.masses import Masses, from_weights
from variated.kernels.portable import log, log1p, total
from variated.laws.countable import discrete_inverter
from variated.laws.law import Bracket, Inverter, Law, Moments, Part, Side, Tails


class Table(Law):
    """The values are distinct and rising."""

    discrete = True

    def __init__(self, values: Floats, masses: Masses) -> None:
        self.values = values
        self.mass, self._below, self._above = masses
        self.low, self.high = float(values[0]), float(values[-1])
        self.integer = max(-self.low, self.high) <= 2**53 and bool((values == np.floor(values)).all())
        self.nbytes = (1 << 14) + min(176 * values.size, (1 << 22) + 48 * values.size)

    def _nearest(self, x: Floats) -> Integers:
        return np.minimum(np.searchsorted(self.values, x), self.values.size - 1)

    def _pdf(self, x: Floats) -> Floats:
        i = self._nearest(x)
        return np.where(self.values[i] == x, self.mass[i], 0.0)

    def _logpdf(self, x: Floats) -> Floats:
        i, mass = self._nearest(x), self._pdf(x)
        return np.where(mass > 0.5, log1p(-(self._below[i] + self._above[i + 1])), log(mass))

    def _tails(self, x: Floats) -> Tails:
        i = np.searchsorted(self.values, x, side="right")
        return self._below[i], self._above[i]

    def _inverse(self, p: Floats, side: Side) -> Floats:
        levels, points = (-self._above, -p) if side.upper else (self._below, p)
        return self.values[np.searchsorted(levels, points, side="right" if side.strict else "left") - 1]

    def _inverter(self) -> Inverter:
        return discrete_inverter(self)

    def bracket(self) -> Bracket:
        return lambda u, lean: self.inverter(np.clip(u + 1e-15 * lean, 0.0, 1.0))

    def landmarks(self) -> Floats:
        return self.values

    def _moments(self) -> Moments:
        likeliest = self.values[self.mass.argmax()]
        distances = self.values - likeliest
        mean = total(self.mass * distances)
        return likeliest + mean, total(self.mass * (distances - mean) * (distances - mean))

    def support_between(self, low: float, high: float, limit: int) -> Floats | None:
        values = self.values[(self.values >= low) & (self.values <= high)]
        return values if values.size <= limit else None

    def _restrict(self, low: float, high: float) -> Part | None:
        kept = (self.values >= low) & (self.values <= high) & (self.mass > 0.0)
        if not kept.any():
            return None
        return Part(weighted_table(self.values[kept], self.mass[kept]), min(log(total(self.mass[kept])), 0.0))


def weighted_table(values: Floats, weights: Floats) -> Table:
    """Values in any order. Repeats are added up, and values of no weight are left out."""
    weighted = weights > 0.0
    order = np.argsort(values[weighted], kind="stable")
    values, weights = values[weighted][order] + 0.0, weights[weighted][order]
    mass, below, above = from_weights(weights)
    starts = np.flatnonzero(np.append(True, values[1:] != values[:-1]))
    if starts.size < values.size:
        # `bincount` adds in the order given, on every CPU.
        mass = np.bincount(np.searchsorted(values[starts], values), mass).astype(np.float64)
        bounds = np.append(starts, values.size)
        mass, below, above = np.minimum(mass, 1.0), below[bounds], above[bounds]
    return Table(values[starts], Masses(mass, below, above))


def constant(value: float) -> Table:
    return weighted_table(floats(value), floats(1.0))
