"""A weighted mixture of laws, which may lie far apart or have very different scales."""

from collections.abc import Sequence

import numpy as np

from variated.kernels.arrays import Floats, floats
from variated.kernels.masses import from_weights
from variated.kernels.portable import exp, log, log_add, total
from variated.laws.countable import bracket_in_turn, discrete_inverter, joint_values
from variated.laws.far_components import restrict_each
from variated.laws.law import (
    ISF,
    LARGEST,
    MOST_ATOMS,
    QUANTILE,
    Bracket,
    Inverter,
    Law,
    Moments,
    Part,
    Side,
    Tails,
    quietly,
)
from variated.laws.numerics.inverse_table import InverseTable
from variated.laws.numerics.lazy import lazy
from variated.laws.numerics.search import first_point

_LANDMARK_TAILS = floats([5e-324, 1e-18, 1e-9, 1e-3, 0.1, 0.5])
_MOST_LANDMARKS = 256


class Mixture(Law):
    """`log_weights` keep components whose weight underflows, for the sake of far truncations."""

    @quietly
    def __init__(self, components: Sequence[Law], weights: Floats, log_weights: Floats | None = None) -> None:
        self.components = components
        self._given_weights = weights
        self.weights = from_weights(weights).mass
        largest = int(weights.argmax())
        logs = log(weights) if log_weights is None else log_weights
        self._log_weights = (logs - logs[largest]) + log(float(self.weights[largest]))
        self.low, self.high = min(law.low for law in components), max(law.high for law in components)
        self.discrete = all(law.discrete for law in components)
        self.mixed = not self.discrete and any(law.has_masses for law in components)
        self.integer = all(law.integer for law in components)
        self.cost = 4 * sum(law.cost for law in components)
        self.nbytes = sum(law.nbytes + (1 << 16) for law in components) + (1 << 21)

    def of(self, components: Sequence[Law]) -> "Mixture":
        """Other components with the same weights."""
        return type(self)(components, self._given_weights, self._log_weights)

    @lazy
    def _quantiles(self) -> Floats:
        """A row of rising quantiles for each component, with the median in the middle."""
        return floats(
            [
                np.append(law.inverse(_LANDMARK_TAILS, QUANTILE), law.inverse(_LANDMARK_TAILS[-2::-1], ISF))
                for law in self.components
            ]
        )

    @lazy
    def _by_median(self) -> tuple[Floats, Floats, Floats]:
        """The medians, rising, and the weight of the components before and from each."""
        medians = self._quantiles[:, _LANDMARK_TAILS.size - 1]
        order = np.argsort(medians, kind="stable")
        _, below, above = from_weights(self._given_weights[order])
        return medians[order], below, above

    def _split_tails(self, x: Floats) -> tuple[Floats, Floats, Floats]:
        """The weights centred at or below x and above it, and what turns the first into the cdf.

        Kept apart, they tell where a stretch that is flat to rounding really ends.
        """
        order = np.argsort(x)
        rising = x[order]
        spill = np.zeros(x.size)
        middle = _LANDMARK_TAILS.size - 1
        firsts, turns = np.searchsorted(rising, self._quantiles[:, [0, middle]]).T
        stops = np.searchsorted(rising, self._quantiles[:, -1], side="right")
        for i in np.flatnonzero(firsts < stops).tolist():
            first, turn, stop = firsts[i], turns[i], stops[i]
            cdf, sf = self.components[i].tails(rising[first:stop])
            spill[first:turn] += self.weights[i] * cdf[: turn - first]
            spill[turn:stop] -= self.weights[i] * sf[turn - first :]
        spill[order] = spill.copy()
        medians, below, above = self._by_median
        passed = np.searchsorted(medians, x, side="right")
        return below[passed], above[passed], spill

    def _tails(self, x: Floats) -> Tails:
        below, above, spill = self._split_tails(x)
        return np.clip(below + spill, 0.0, 1.0), np.clip(above - spill, 0.0, 1.0)

    def _pdf(self, x: Floats) -> Floats:
        density = np.zeros(x.size)
        for law, weight in zip(self.components, self.weights, strict=True):
            if weight > 0.0 and law.discrete == self.discrete:
                density += weight * law.pdf(x)
        return density

    def _logpdf(self, x: Floats) -> Floats:
        logs = np.full(x.size, -np.inf)
        for law, log_weight in zip(self.components, self._log_weights, strict=True):
            if law.discrete == self.discrete:
                logs = log_add(logs, log_weight + law.logpdf(x))
        return logs

    def _point_mass(self, x: Floats) -> Floats:
        masses = np.zeros(x.size)
        for law, weight in zip(self.components, self.weights, strict=True):
            masses += weight * law.point_mass(x)
        return masses

    def share_in_points(self) -> float:
        return min(total(self.weights * floats([law.share_in_points() for law in self.components])), 1.0)

    def atoms(self, limit: int) -> Floats | None:
        if self.discrete:
            return super().atoms(limit)
        return joint_values(self.components, lambda law: law.atoms(limit), limit)

    @lazy
    def _jumps(self) -> Floats | None:
        """The point masses that a table of the inverse must give exactly; None if they are too many."""
        return self.atoms(MOST_ATOMS) if self.mixed else np.empty(0)

    @property
    def is_quick(self) -> bool:
        return not self.discrete and self._jumps is not None

    def landmarks(self) -> Floats:
        marks = np.concatenate([self._quantiles.ravel(), *(law.landmarks() for law in self.components)])
        return np.unique(marks[np.isfinite(marks)])

    def corners(self) -> Floats:
        return np.unique(np.concatenate([law.corners() for law in self.components]))

    @lazy
    def _grid(self) -> Floats:
        """Points that bracket every component, with each corner and jump, and the double before it."""
        # A component narrower than one double has mass on both sides of all its quantiles.
        outermost = np.nextafter([self._quantiles.min(), self._quantiles.max()], [-np.inf, np.inf])
        quantiles = np.unique(np.clip(np.append(self._quantiles, outermost), -LARGEST, LARGEST))
        thinned = quantiles[:: 1 + quantiles.size // _MOST_LANDMARKS]
        corners = self.corners() if self._jumps is None else np.append(self.corners(), self._jumps)
        # Zero is here so that no interval is wider than the largest double.
        return np.unique(
            np.concatenate([thinned, [0.0, quantiles[-1]], corners, np.nextafter(corners, -np.inf)])
        )

    def _inverse(self, p: Floats, side: Side) -> Floats:
        def reported_excess(x: Floats, level: Floats) -> Floats:
            # At a point mass k, compare with the cdf as it is reported, so that quantile(cdf(k)) is k.
            below, above, spill = self._split_tails(x)
            return level - (above - spill) if side.upper else (below + spill) - level

        def excess(x: Floats, level: Floats) -> Floats:
            below, above, spill = self._split_tails(x)
            if side.upper:
                return np.where(level > 0.75, below - (1.0 - level), level - above) + spill
            return np.where((level > 0.75) & (below != level), (1.0 - level) - above, below - level) + spill

        hints = self._hints(p, side)
        if self.discrete:
            return first_point(self, reported_excess, p, side.strict, hints)
        x = first_point(self, excess, p, side.strict, hints)
        # A tail that underflows before its component ends would otherwise move the end of a flat stretch.
        corners = np.concatenate([[-np.inf], self.corners(), [np.inf]])
        nearby = corners[
            np.searchsorted(corners, x, side="right") - 1 if side.strict else np.searchsorted(corners, x)
        ]
        x = np.where(np.isfinite(nearby) & (excess(nearby, p) == 0.0), nearby, x)
        if side.strict or (self._jumps is not None and not self._jumps.size):
            return x
        reported = first_point(self, reported_excess, p, side.strict, [x, np.nextafter(x, -np.inf), *hints])
        return np.where(self.point_mass(reported) > 0.0, np.minimum(reported, x), x)

    def _hints(self, p: Floats, side: Side) -> list[Floats]:
        cdf, sf = self.tails(self._grid)
        levels, points = (-sf, -p) if side.upper else (cdf, p)
        i = np.searchsorted(np.maximum.accumulate(levels), points).clip(1, self._grid.size - 1)
        return [self._grid[i - 1], self._grid[i]]

    def _inverter(self) -> Inverter:
        if self.discrete:
            return discrete_inverter(self)
        cdf, sf = self.tails(floats([-LARGEST, LARGEST]))
        if self._jumps is None or max(cdf[0], sf[1]) > 1e-15:
            # No table holds so many jumps, or reaches past the largest double. The exact inverse does both.
            return self.idf
        table = InverseTable(self.tails, self._grid, self.low, self.high, self._jumps)
        return lambda u: np.maximum(table(u), self.low, out=u)

    def bracket(self) -> Bracket | None:
        return bracket_in_turn(self.components, self._given_weights)

    def support_between(self, low: float, high: float, limit: int) -> Floats | None:
        return joint_values(self.components, lambda law: law.support_between(low, high, limit), limit)

    def _moments(self) -> Moments:
        means, variances = floats([law.raw_moments() for law in self.components]).T
        return mixed_moments(self.weights, means, variances)

    def _restrict(self, low: float, high: float) -> Part | None:
        parts = restrict_each(self.components, self._log_weights, low, high)
        kept = [i for i, part in enumerate(parts) if part]
        if not kept:
            return None
        laws = [part.law for part in parts if part]
        log_kept = floats([part.log_mass for part in parts if part])
        whole = blend(laws, self._log_weights[kept] + log_kept, type(self))
        weights = self._given_weights[kept] * exp(log_kept)
        # Plain products keep the steps between uncut components exact.
        if len(laws) > 1 and weights.max() > 1e-20:
            return Part(type(self)(laws, weights, self._log_weights[kept] + log_kept), whole.log_mass)
        return whole


def blend(laws: Sequence[Law], log_weights: Floats, kind: type[Mixture] = Mixture) -> Part:
    """The mixture with these unnormalised weights, and the logarithm of their sum."""
    largest = float(log_weights.max())
    weights = exp(log_weights - largest)
    law = laws[0] if len(laws) == 1 else kind(laws, weights, log_weights)
    return Part(law, largest + log(total(weights)))


def weighted(laws: Sequence[Law], weights: Floats, kind: type[Mixture] = Mixture) -> Law:
    """The mixture of those laws that have any weight."""
    kept = [law for law, weight in zip(laws, weights, strict=True) if weight > 0.0]
    return kept[0] if len(kept) == 1 else kind(kept, weights[weights > 0.0])


def mixed_moments(masses: Floats, means: Floats, variances: Floats) -> Moments:
    counted = masses > 0.0
    masses, means, variances = masses[counted], means[counted], variances[counted]
    mean = total(masses * means)
    return mean, total(masses * (variances + (means - mean) * (means - mean)))
