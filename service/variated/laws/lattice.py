"""Laws on a run of whole numbers: a table where the likely values are few, and quadrature otherwise."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from variated.errors import InvalidInput
from variated.fields import MAX_SAFE_INTEGER
from variated.kernels import masses
from variated.kernels.arrays import Floats, floats
from variated.kernels.portable import exp, expm1, log, log1p
from variated.laws.countable import discrete_inverter, invert_near, whole_numbers
from variated.laws.law import Bracket, Inverter, Law, Moments, Part, Side, Tails, quietly
from variated.laws.mixture import blend
from variated.laws.numerics.inverse_table import InverseTable
from variated.laws.numerics.moments import integrate_moments
from variated.laws.numerics.panels import FUNCTION_DEPTH
from variated.laws.standard_density import Window
from variated.laws.table import Table

_LARGEST_TABLE = 1 << 18
# Within this many steps of either end, a mass function changes too quickly to be treated as smooth.
_ROUGH_END = 4096.0
_RUNGS = np.ldexp(np.tile([1.0, 1.5], 19), np.repeat(np.arange(1, 20), 2))


@dataclass(frozen=True)
class MassFunction:
    """`log_mass` may lack a constant, and takes real k. `ratio`, if given, makes tables exact."""

    low: float
    high: float
    # Where the mass is largest, to within one; None if it falls and then rises.
    mode: float | None
    log_mass: Callable[[Floats], Floats]
    ratio: masses.Ratio | None = None

    @quietly
    def law(self) -> Law:
        return self.between(self.low, self.high).law

    def between(self, low: float, high: float) -> Part:
        """The law on low…high, and the logarithm of the sum of its unnormalised masses."""
        candidates = [low, high] if self.mode is None else np.floor(self.mode) + floats([0.0, -1.0, 1.0])
        candidates = np.clip(candidates, low, high)
        peak = float(candidates[self.log_mass(candidates).argmax()])
        first, last = (low, high) if self.mode is None else self._likely_range(low, peak, high)
        if last - first < _LARGEST_TABLE:
            table = _LatticeTable(self, low, high, (first, peak, last))
            return Part(table, table.log_total)
        start, stop = max(low, self.low + _ROUGH_END), min(high, self.high - _ROUGH_END)
        middle = _Smooth(self, start, stop, (start, stop) if self.mode is None else (peak,))
        parts = [self.between(low, start - 1.0)] if low < start else []
        parts.append(Part(middle, middle.log_total))
        parts += [self.between(stop + 1.0, high)] if stop < high else []
        return blend([part.law for part in parts], floats([part.log_mass for part in parts]))

    def _likely_range(self, low: float, peak: float, high: float) -> tuple[float, float]:
        points = np.clip(np.concatenate([peak - _RUNGS, [peak], peak + _RUNGS]), low, high)
        logs = self.log_mass(points)
        negligible = logs < logs[_RUNGS.size] - FUNCTION_DEPTH
        before, after = points[negligible & (points < peak)], points[negligible & (points > peak)]
        return float(before.max(initial=low)), float(after.min(initial=high))


class _OnLattice(Law):
    discrete = True
    integer = True
    function: MassFunction
    log_total: float

    def _logpdf(self, x: Floats) -> Floats:
        return np.where(x == np.floor(x), self.function.log_mass(np.floor(x)) - self.log_total, -np.inf)

    def support_between(self, low: float, high: float, limit: int) -> Floats | None:
        return whole_numbers(max(low, self.low), min(high, self.high), limit)

    def _restrict(self, low: float, high: float) -> Part | None:
        first, last = float(np.ceil(low)), float(np.floor(high))
        if first > last:
            return None
        if first > MAX_SAFE_INTEGER:
            raise InvalidInput("The supported range of lower for whole numbers ends at 2^53.", "/lower")
        if last < -MAX_SAFE_INTEGER:
            raise InvalidInput("The supported range of upper for whole numbers starts at -2^53.", "/upper")
        part = self.function.between(first, last)
        return Part(part.law, min(part.log_mass - self.log_total, 0.0))


class _LatticeTable(_OnLattice, Table):
    """The table stops where the masses underflow; the support and the log-masses go on."""

    def __init__(self, function: MassFunction, low: float, high: float, span: Sequence[float]) -> None:
        first, peak, last = span
        values = first + np.arange(last - first + 1.0)
        level = float(function.log_mass(floats(peak))[0])
        if function.ratio:
            table = masses.from_ratio(function.ratio, first, peak, last)
        else:
            table = masses.from_weights(exp(function.log_mass(values) - level))
        Table.__init__(self, values, table)
        self.function, self.low, self.high, self.integer = function, low, high, True
        self.log_total = level - log(float(self.mass[int(peak - first)]))

    def _logpdf(self, x: Floats) -> Floats:
        logs = Table._logpdf(self, x)
        underflowed = logs < -700.0
        logs[underflowed] = super()._logpdf(x[underflowed])
        return logs


class _Smooth(_OnLattice):
    """The floor of a continuous variable whose density integrates over [k, k + 1) to the mass at k."""

    cost = 8
    nbytes = 1 << 25

    def __init__(self, function: MassFunction, low: float, high: float, peaks: tuple[float, ...]) -> None:
        self.function, self.low, self.high = function, low, high
        self._core = Window(self._log_density, low, high + 1.0, peaks, _ROUGH_END)
        self.log_total = self._core.log_total

    def _log_density(self, t: Floats) -> Floats:
        # f − δ²f/24 + 3δ⁴f/640 in central differences, from the Euler–Maclaurin formula.
        logs = [self.function.log_mass(t + offset) for offset in (-2.5, -1.5, -0.5, 0.5, 1.5)]
        far, near = (expm1(logs[i] - logs[2]) + expm1(logs[4 - i] - logs[2]) for i in (0, 1))
        correction = -near / 24.0 + (far - 4.0 * near) * (3.0 / 640.0)
        return logs[2] + log1p(np.where(abs(correction) < 0.5, correction, 0.0))

    def _tails(self, x: Floats) -> Tails:
        return self._core.tails(np.floor(x) + 1.0)

    def _inverse(self, p: Floats, side: Side) -> Floats:
        return invert_near(self, p, side, np.floor(self._core.inverse(p, side)))

    def _inverter(self) -> Inverter:
        return discrete_inverter(self)

    def bracket(self) -> Bracket:
        table = InverseTable(self._core.tails, self._core.panels.edges, self.low, self.high)
        # Lean past the table's error, both in u and in rounding its value.

        def bracket(u: Floats, lean: float) -> Floats:
            x = table(np.clip(u + 1e-12 * lean, 0.0, 1.0))
            return np.floor(x * (1.0 + 2e-15 * lean * np.sign(x)))

        return bracket

    def _moments(self) -> Moments:
        # Euler–Maclaurin again: the floor is t − 1/2 but for Sheppard's correction and the two ends.
        centre, variance = integrate_moments(self._core, lambda t: t - 0.5, 2)
        ends = floats([self.low, self.high + 1.0])
        signs, ends = floats([1.0, -1.0])[np.isfinite(ends)], ends[np.isfinite(ends)]
        jumps = exp(self._log_density(ends) - self.log_total) * signs / 12.0
        drift = float(jumps.sum())
        return centre + drift, variance + 1.0 / 12.0 + 2.0 * float((jumps * (ends - 0.5 - centre)).sum())
