"""A standard continuous variable, defined by nothing more than a portable log-density."""

from abc import ABC, abstractmethod

import numpy as np

from variated.kernels import transforms
from variated.kernels.arrays import Floats, floats
from variated.kernels.portable import log
from variated.laws.law import Inverter, Side, Tails
from variated.laws.numerics.inverse_table import InverseTable
from variated.laws.numerics.lazy import lazy
from variated.laws.numerics.panels import FUNCTION_DEPTH, SAMPLING_DEPTH, LogDensity, Panels
from variated.laws.numerics.shared import is_shared, shared

_LOG_TWO = 0.6931471805599453
_RUNGS_AT_ONCE = 12
_FARTHEST = 4e307


class StandardDensity(ABC):
    """Choose its scale so that the density is smooth and finite: a logarithm tames poles and heavy tails."""

    low = -np.inf
    high = np.inf
    # Rising points to start from. Beyond the outermost, the density must only fall.
    landmarks: tuple[float, ...] = (0.0,)
    # Roughly the width of the bulk; too small is harmless.
    width = 1.0
    cost = 1
    # Whether the density may lose digits to cancellation, as a user's formula can.
    noisy = False
    # The numbers that, with the class, fix the density. Densities that give them share their tables.
    parameters: tuple[float, ...] | None = None

    @abstractmethod
    def log_density(self, t: Floats) -> Floats:
        """Up to a constant, chosen so that large terms do not cancel near the mode. It must not change t."""

    @lazy
    def panels(self) -> Panels:
        if self.parameters is None:
            return self.integrate(FUNCTION_DEPTH)
        return shared((Panels, type(self), self.parameters), lambda: self.integrate(FUNCTION_DEPTH))

    def integrate(self, depth: float) -> Panels:
        return Panels(self.log_density, self.edges(self.log_density, depth), depth, self.noisy)

    @property
    def log_total(self) -> float:
        return self.panels.log_total

    def tails(self, t: Floats) -> Tails:
        return self.panels.tails(t)

    def inverse(self, p: Floats, side: Side) -> Floats:
        return self.panels.inverse(p, side)

    @property
    def is_set_up(self) -> bool:
        """Whether `inverter` has no table to build."""
        has_formula = type(self).inverter is not StandardDensity.inverter
        return has_formula or is_shared((InverseTable, type(self), self.parameters))

    def inverter(self) -> Inverter:
        if self.parameters is None:
            return self._inverse_table()
        return shared((InverseTable, type(self), self.parameters), self._inverse_table)

    def _inverse_table(self) -> InverseTable:
        panels = self.integrate(SAMPLING_DEPTH)
        return InverseTable(panels.tails, panels.edges, self.low, self.high)

    def edges(self, log_density: LogDensity, depth: float) -> Floats:
        """The landmarks, and points at doubling distances out to where the tails are below e^−depth."""
        inner = floats(self.landmarks)
        cutoff = float(log_density(inner).max()) - depth - 8.0
        left = self._ladder(log_density, inner[0], -1.0, max(self.low, -_FARTHEST), cutoff)
        right = self._ladder(log_density, inner[-1], 1.0, min(self.high, _FARTHEST), cutoff)
        return np.unique(np.concatenate([left, inner, right]))

    def _ladder(
        self, log_density: LogDensity, start: float, sign: float, end: float, cutoff: float
    ) -> Floats:
        width = max(self.width, 1e-15 * abs(start))
        found = []
        for first in range(0, 2200, _RUNGS_AT_ONCE):
            doublings = np.arange(first, first + _RUNGS_AT_ONCE)
            rungs = sign * np.minimum(sign * start + np.ldexp(width, doublings), sign * end)
            finished = (rungs == end) | (log_density(rungs) + _LOG_TWO * doublings < cutoff)
            if finished.any():
                found.append(rungs[: finished.argmax() + 1])
                break
            found.append(rungs)
        return np.concatenate(found)


class Window(StandardDensity):
    """Any log-density on a range."""

    def __init__(
        self, log_density: LogDensity, low: float, high: float, landmarks: tuple[float, ...], width: float
    ) -> None:
        self._log_density = log_density
        self.low, self.high, self.width = low, high, width
        self.landmarks = tuple(sorted({min(max(point, low), high) for point in landmarks}))

    def log_density(self, t: Floats) -> Floats:
        return self._log_density(t)


class Symmetric(StandardDensity):
    """An even density. Working on one half makes the median exactly 0, and quantiles near it accurate."""

    @lazy
    def half(self) -> StandardDensity:
        return Window(self.log_density, 0.0, self.high, self.landmarks, self.width)

    @property
    def log_total(self) -> float:
        return self.half.log_total + log(2.0)

    def tails(self, t: Floats) -> Tails:
        cdf, sf = self.half.tails(abs(t))
        transforms.unfold(t, cdf, sf)
        return cdf, sf

    def inverse(self, p: Floats, side: Side) -> Floats:
        outer = 2.0 * np.minimum(p, 1.0 - p)
        distance = self.half.inverse(outer, Side(upper=True, strict=False))
        return np.where((p < 0.5) == side.upper, distance, -distance)
