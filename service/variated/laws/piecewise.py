"""Laws whose density is a straight line on each of many pieces. A piece of no width is a point mass."""

import numpy as np

from variated.kernels import pieces, transforms
from variated.kernels.arrays import Floats, Integers, floats
from variated.kernels.guide import StepTable
from variated.kernels.masses import from_weights
from variated.kernels.portable import log, total
from variated.laws.law import Inverter, Law, Moments, Part, Side, Tails
from variated.laws.numerics.lazy import lazy


class Piecewise(Law):
    """`heights` holds the density at both ends of each piece, scaled to a mean of 1. It defaults to flat."""

    def __init__(self, knots: Floats, weights: Floats, heights: Floats | None = None) -> None:
        weighted = np.flatnonzero(weights)
        first, stop = weighted[0], weighted[-1] + 1
        self._knots = floats(knots[first : stop + 1])
        self._heights = np.ones((stop - first, 2)) if heights is None else floats(heights[first:stop])
        self._weights, self._below, self._above = from_weights(weights[first:stop])
        self.low, self.high = float(self._knots[0]), float(self._knots[-1])
        self._tied = (self._knots[1:] == self._knots[:-1]) & (self._weights > 0.0)
        self.mixed = bool(self._tied.any())
        self.nbytes = (1 << 14) + 128 * self._weights.size

    def moved(self, shift: float) -> "Piecewise":
        return Piecewise(self._knots + shift, self._weights, self._heights)

    def corners(self) -> Floats:
        return self._knots

    def share_in_points(self) -> float:
        return min(total(self._weights[self._tied]), 1.0)

    def atoms(self, limit: int) -> Floats | None:
        values = np.unique(self._knots[1:][self._tied])
        return values if values.size <= limit else None

    def _point_mass(self, x: Floats) -> Floats:
        first, last = self._knots.searchsorted(x), self._piece_at(x)
        return np.where(first < last, self._piece_totals[first], 0.0)

    @lazy
    def _piece_totals(self) -> Floats:
        """At the first of equal knots, the weight of all the pieces between them."""
        firsts = self._knots.searchsorted(self._knots[1:][self._tied])
        totals = np.bincount(firsts, self._weights[self._tied], self._knots.size).astype(np.float64)
        return np.minimum(totals, 1.0)

    def _place(self, x: Floats, i: Integers) -> tuple[Floats, Floats, Floats]:
        """The fractions of piece i before and after x, and the height there."""
        left, right = self._knots[i], self._knots[i + 1]
        before, after = (x - left) / (right - left), (right - x) / (right - left)
        start, end = self._heights[i, 0], self._heights[i, 1]
        return before, after, np.where(start == end, start, start * after + end * before)

    def _piece_at(self, x: Floats) -> Integers:
        return np.searchsorted(self._knots, x, side="right") - 1

    def _pdf(self, x: Floats) -> Floats:
        if self.low == self.high:
            return np.zeros(x.size)
        last_with_width = np.searchsorted(self._knots, self.high) - 1
        i = np.minimum(self._piece_at(x), last_with_width)
        density: Floats = self._weights[i] * self._place(x, i)[2] / (self._knots[i + 1] - self._knots[i])
        return density

    def _logpdf(self, x: Floats) -> Floats:
        return log(self._pdf(x))

    def _tails(self, x: Floats) -> Tails:
        i = self._piece_at(x)
        before, after, height = self._place(x, i)
        cdf = self._below[i] + self._weights[i] * before * 0.5 * (self._heights[i, 0] + height)
        sf = self._above[i + 1] + self._weights[i] * after * 0.5 * (self._heights[i, 1] + height)
        return np.minimum(cdf, self._below[i + 1]), np.minimum(sf, self._above[i])

    def _inverse(self, p: Floats, side: Side) -> Floats:
        levels, points = (-self._above, -p) if side.upper else (self._below, floats(p))
        i = np.searchsorted(levels, points, side="right" if side.strict else "left") - 1
        pieces.solve(points, i.astype(np.float64), levels, self._knots, self._heights)
        return points

    def _inverter(self) -> Inverter:
        if self._weights.size == 1 and self._heights[0, 0] == 1.0:
            return self._invert_uniform
        piece_of = StepTable(np.arange(float(self._weights.size)), self._below[1:])

        def invert(u: Floats) -> Floats:
            pieces.solve(u, piece_of(u.copy()), self._below, self._knots, self._heights)
            return u

        return invert

    def _invert_uniform(self, u: Floats) -> Floats:
        width = self.high - self.low
        if (self.low, self.high) != (0.0, 1.0):
            transforms.affine(u, self.low, width)
        if self.low + width > self.high:
            transforms.clip(u, self.low, self.high)
        return u

    def _moments(self) -> Moments:
        widths = np.diff(self._knots)
        tilt = (self._heights[:, 1] - self._heights[:, 0]) / 12.0
        origin = self._knots[self._weights.argmax()]
        centres = (self._knots[:-1] - origin) + widths * (0.5 + tilt)
        mean = total(self._weights * centres)
        spreads = widths * widths * (1.0 / 12.0 - tilt * tilt) + (centres - mean) * (centres - mean)
        return origin + mean, total(self._weights * spreads)

    def _restrict(self, low: float, high: float) -> Part | None:
        knots = np.clip(self._knots, low, high)
        every = np.arange(self._weights.size)
        heights = np.stack([self._place(ends, every)[2] for ends in (knots[:-1], knots[1:])], axis=1)
        mean_height = 0.5 * (heights[:, 0] + heights[:, 1])
        kept = np.diff(knots) > 0.0
        share = np.where(kept, np.diff(knots) / np.diff(self._knots) * mean_height, 0.0)
        atoms = (np.diff(self._knots) == 0.0) & (knots[1:] == self._knots[1:])
        weights = self._weights * np.where(atoms, 1.0, share)
        if not weights.any():
            return None
        heights = np.where((weights * kept > 0.0)[:, None], heights / mean_height[:, None], 1.0)
        return Part(Piecewise(knots, weights, heights), min(log(total(weights)), 0.0))
