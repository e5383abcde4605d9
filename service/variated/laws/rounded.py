"""A law rounded to the multiples of a step."""

from fractions import Fraction
from typing import NamedTuple

import numpy as np

from variated.kernels import transforms
from variated.kernels.arrays import Flags, Floats, floats
from variated.kernels.portable import exp, log, log_add
from variated.laws.countable import invert_near, whole_numbers
from variated.laws.law import Inverter, Law, Moments, Part, Side, Tails
from variated.laws.numerics.rounded_moments import cell_moments

_LEANS = {"down": 0.0, "nearest": 0.5, "up": 1.0}
# Gauss and Legendre's three-point rule on [0, 1].
_RULE = ((0.1127016653792583, 5 / 18), (0.5, 8 / 18), (0.8872983346207417, 5 / 18))
# A mass this small beside its tail has lost too many digits as a difference of two tails.
_FINE = 1e-3


class Rounding(NamedTuple):
    """Cell k starts at (k − lean)·numerator/denominator + slack, and its values become k times that step."""

    numerator: float
    denominator: float
    lean: float
    slack: float = 0.0

    @classmethod
    def of(cls, direction: str, step: float, tolerance: float = 0.0) -> "Rounding":
        """A value within `tolerance` of a cell's edge counts as lying on it."""
        fraction = Fraction(repr(step))
        # A third or a sixtieth can only be typed as a long decimal.
        if float(f"{step:.15g}") != step and float(simple := fraction.limit_denominator(10**6)) == step:
            fraction = simple
        slack = min(tolerance, step / 1024) * (1.0 if direction == "up" else -1.0)
        return cls(float(fraction.numerator), float(fraction.denominator), _LEANS[direction], slack)

    @property
    def step(self) -> float:
        return self.numerator / self.denominator

    def number(self, x: Floats, least: float = -np.inf, most: float = np.inf) -> Floats:
        """Overwrite each x with the number of its cell."""
        transforms.cell_numbers(x, *self, least, most)
        return x

    def apply(self, x: Floats) -> Floats:
        """Round in place."""
        transforms.multiples(self.number(x), self.numerator, self.denominator)
        return x

    def edge(self, k: Floats) -> Floats:
        return (k - self.lean) * self.numerator / self.denominator + self.slack


class Cells(Law):
    """The number of the cell in which the base's value lies."""

    discrete = True
    integer = True

    def __init__(self, base: Law, rounding: Rounding) -> None:
        self.base, self.rounding = base, rounding
        self.cost, self.nbytes = 2 * base.cost, base.nbytes
        ends = floats([base.low, base.high])
        if not base.discrete:
            # An end with no mass does not make its cell a value: an exponential rounded up starts at 1.
            ends = np.where(
                np.isinf(ends) | (base.point_mass(ends) > 0.0), ends, np.nextafter(ends, ends[::-1])
            )
        self.low, self.high = np.sort(rounding.number(ends)).tolist()

    def number(self, x: Floats) -> Floats:
        return self.rounding.number(x, self.low, self.high)

    def of(self, base: Law) -> "Cells":
        return Cells(base, self.rounding)

    def _first(self, k: Floats) -> Floats:
        edge = self.rounding.edge(k)
        return np.nextafter(edge, np.inf) if self.base.has_masses and self.rounding.lean == 1.0 else edge

    def _last(self, k: Floats) -> Floats:
        edge = self.rounding.edge(k + 1.0)
        return np.nextafter(edge, -np.inf) if self.base.has_masses and self.rounding.lean < 1.0 else edge

    def base_between(self, first: float, last: float) -> Part | None:
        """The base, given that it lies in these cells."""
        return self.base.restrict(float(self._first(floats(first))[0]), float(self._last(floats(last))[0]))

    def _tails(self, x: Floats) -> Tails:
        return self.base.tails(self._last(np.floor(x)))

    def _pdf(self, x: Floats) -> Floats:
        k = np.floor(x)
        (before, from_here), (to_here, after) = self.tails(k - 1.0), self.tails(k)
        masses = np.maximum(np.where(to_here < 0.5, to_here - before, from_here - after), 0.0)
        fine = (masses < _FINE * np.minimum(before, after)) & self._is_smooth(k)
        masses[fine] = exp(self._log_integral(k[fine], 1))
        return np.where(x == k, masses, 0.0)

    def _logpdf(self, x: Floats) -> Floats:
        logs = log(self._pdf(x))
        underflowed = (logs < -700.0) & (x == np.floor(x)) & self._is_smooth(x)
        logs[underflowed] = self._log_integral(x[underflowed], 32)
        return logs

    def _is_smooth(self, k: Floats) -> Flags:
        if self.base.has_masses:
            return np.zeros(k.size, bool)
        corners = self.base.corners()
        return corners.searchsorted(self._first(k), "right") >= corners.searchsorted(self._last(k))

    def _log_integral(self, k: Floats, pieces: int) -> Floats:
        logs, width = np.full(k.size, -np.inf), self.rounding.step / pieces
        for piece in range(pieces if k.size else 0):
            for node, weight in _RULE:
                at = self.rounding.edge(k) + width * (piece + node)
                logs = log_add(logs, self.base.logpdf(at) + log(weight * width))
        return logs

    def _inverse(self, p: Floats, side: Side) -> Floats:
        return invert_near(self, p, side, self.number(self.base.inverse(p, side)))

    def _inverter(self) -> Inverter:
        unrounded = self.base.inverter
        return lambda u: self.number(unrounded(u))

    def landmarks(self) -> Floats:
        return np.unique(self.number(floats(self.base.landmarks())))

    def support_between(self, low: float, high: float, limit: int) -> Floats | None:
        low, high = float(np.ceil(max(low, self.low))), float(np.floor(min(high, self.high)))
        if self.base.discrete:
            values = self.base.support_between(
                self._first(floats(low))[0], self._last(floats(high))[0], limit
            )
            if values is not None:
                return np.unique(self.number(floats(values)))
        return whole_numbers(low, high, limit)

    def _moments(self) -> Moments:
        return cell_moments(self)

    def _restrict(self, low: float, high: float) -> Part | None:
        first, last = float(np.ceil(low)), float(np.floor(high))
        part = self.base_between(first, last) if first <= last else None
        return part and Part(self.of(part.law), part.log_mass)
