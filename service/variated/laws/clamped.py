"""A law whose values beyond a bound become that bound."""

import numpy as np

from variated.kernels import transforms
from variated.kernels.arrays import Floats, floats
from variated.kernels.portable import exp, log
from variated.laws.law import Inverter, Law, Moments, Part, Side, Tails
from variated.laws.mixture import mixed_moments
from variated.laws.table import constant


def clamped(law: Law, lower: float, upper: float) -> Law:
    if lower <= law.low and law.high <= upper:
        return law
    low, high = (min(max(end, lower), upper) + 0.0 for end in (law.low, law.high))
    return constant(low) if low == high else Clamped(law, low, high)


class Clamped(Law):
    """`low` and `high` lie within the base's support, and gain the probability beyond them."""

    def __init__(self, base: Law, low: float, high: float) -> None:
        self.base, self.low, self.high = base, low, high
        self.discrete, self.mixed = base.discrete, not base.discrete
        self.integer = base.integer and bool((np.floor([low, high]) == [low, high]).all())
        self.cost, self.nbytes = base.cost, base.nbytes

    def _gains(self) -> tuple[float, float]:
        return float(self.base.below(floats(self.low))[0]), float(self.base.sf(floats(self.high))[0])

    def _unclamped(self) -> Part | None:
        """The base between the bounds, unless it has too little probability there to matter."""
        cdf, sf = self.base.tails(floats([np.nextafter(self.low, -np.inf), self.high]))
        between = cdf[1] - cdf[0] if cdf[1] < 0.5 else sf[0] - sf[1]
        return self.base.restrict(self.low, self.high) if between > 0.0 else None

    def _point_mass(self, x: Floats) -> Floats:
        at_low, at_high = self._gains()
        gained = np.where(x == self.low, at_low, np.where(x == self.high, at_high, 0.0))
        return np.minimum(self.base.point_mass(x) + gained, 1.0)

    def _pdf(self, x: Floats) -> Floats:
        return self._point_mass(x) if self.discrete else self.base.pdf(x)

    def _logpdf(self, x: Floats) -> Floats:
        logs = self.base.logpdf(x)
        if self.discrete:
            ends = (x == self.low) | (x == self.high)
            logs[ends] = np.maximum(log(self._point_mass(x[ends])), logs[ends])
        return logs

    def _tails(self, x: Floats) -> Tails:
        return self.base.tails(x)

    def _inverse(self, p: Floats, side: Side) -> Floats:
        x = self.base.inverse(p, side)
        if not side.strict and self.low > self.base.low:
            # The base's inverse may land a hair past the bound for the bound's own level.
            cdf, sf = self.base.tails(floats(self.low))
            x[p >= sf if side.upper else p <= cdf] = self.low
        return x

    def _inverter(self) -> Inverter:
        unclamped = self.base.inverter

        def invert(u: Floats) -> Floats:
            x = unclamped(u)
            transforms.clip(x, self.low, self.high)
            return x

        return invert

    def corners(self) -> Floats:
        return np.union1d(self.base.corners().clip(self.low, self.high), super().corners())

    def landmarks(self) -> Floats:
        return np.union1d(self.base.landmarks().clip(self.low, self.high), super().corners())

    def _bounds_with_mass(self) -> Floats:
        return floats([self.low, self.high])[[self.low > self.base.low, self.high < self.base.high]]

    def share_in_points(self) -> float:
        inner = self._unclamped() if self.base.has_masses else None
        within = exp(inner.log_mass) * inner.law.share_in_points() if inner else 0.0
        at_low, at_high = self._gains()
        return min(at_low + within + at_high, 1.0)

    def atoms(self, limit: int) -> Floats | None:
        if self.discrete:
            return super().atoms(limit)
        own = self.base.atoms(limit)
        return None if own is None else np.union1d(own.clip(self.low, self.high), self._bounds_with_mass())

    def support_between(self, low: float, high: float, limit: int) -> Floats | None:
        own = self.base.support_between(max(low, self.low), min(high, self.high), limit)
        if own is None:
            return None
        bounds = self._bounds_with_mass()
        values = np.union1d(own, bounds[(bounds >= low) & (bounds <= high)])
        return values if values.size <= limit else None

    def _moments(self) -> Moments:
        at_low, at_high = self._gains()
        rows = [(at_low, self.low, 0.0), (at_high, self.high, 0.0)]
        if inner := self._unclamped():
            rows.append((exp(inner.log_mass), *inner.law.raw_moments()))
        return mixed_moments(*floats(rows).T)

    def _restrict(self, low: float, high: float) -> Part | None:
        part = self.base.restrict(-np.inf if low == self.low else low, np.inf if high == self.high else high)
        return part and Part(clamped(part.law, low, high), part.log_mass)
