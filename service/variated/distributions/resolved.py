"""A distribution with its modifiers applied: shift, truncation, rounding and clamps, in that order."""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from typing import NamedTuple

from variated.distributions.decimal_sums import Shifts, computed_sums, rounding_error
from variated.distributions.model import Distribution
from variated.errors import InvalidInput
from variated.fields import require
from variated.kernels import transforms
from variated.kernels.arrays import Floats, floats
from variated.kernels.guide import StepTable
from variated.laws.clamped import clamped
from variated.laws.law import EXTREME_UNIFORMS, IDF, UPPER_IDF, Inverter, Law, Side, quietly
from variated.laws.numerics.lazy import lazy
from variated.laws.rounded import Cells, Rounding
from variated.laws.shifted import MOST_STEPS, Multiples, shifted

_FINEST_STEP, _COARSEST_STEP = 1e-15, 1e15


class Truncation(NamedTuple):
    """The bounds, which may be infinite; the masses cut off; and the logarithm of the mass kept."""

    lower: float
    upper: float
    lower_tail: float
    upper_tail: float
    log_mass: float


class Compound(Distribution, ABC):
    """A distribution made of others."""

    @abstractmethod
    def parts(self) -> list["Resolved"]: ...

    @abstractmethod
    def combine(self, parts: Sequence["Resolved"]) -> Law: ...

    def law(self) -> Law:
        return self.combine(self.parts())


class Resolved:
    """`base` is the law as named; `uncut` has the shift, `cut` the truncation too, and `law` the rest."""

    @quietly
    def __init__(self, spec: Distribution) -> None:
        self.spec = spec.usual()
        self.labels = spec.value_labels()
        self.parts, self.base = self._build()
        if not self.parts:
            self.base.exact_moments = self.base.exact_moments or spec.stated_moments
        self.law = self.cut = self.uncut = shifted(self.base, spec.shift or 0.0)
        self.amended: bool = self.base.amended or any(part.amended for part in self.parts)
        """Whether revision 1 may have drawn other values."""
        self.shift_paths = self._shift_paths()
        self.truncation: Truncation | None = None
        self._last_steps: list[Callable[[Floats], object]] = []
        if any(bound is not None for bound in (spec.lower, spec.upper, spec.lower_tail, spec.upper_tail)):
            self._truncate()
        if spec.round is not None:
            self._round(spec.round, spec.round_to or 1.0)
        if spec.clamp_lower is not None or spec.clamp_upper is not None:
            self._clamp(spec.clamp_lower, spec.clamp_upper)
        if spec.round is not None and self.law.integer:
            # A heavy tail is no reason to refuse rounding: the values are just not written as integers.
            self.law.integer = bool(abs(self.finish(self.cut.idf(floats(EXTREME_UNIFORMS)))).max() < 2**53)
        self.nbytes = self.uncut.nbytes + (self.cut.nbytes if self.cut is not self.uncut else 0)
        self.nbytes *= 2 if self.amended else 1

    def _build(self) -> tuple[list["Resolved"], Law]:
        if not isinstance(self.spec, Compound):
            return [], self.spec.law()
        parts = self.spec.parts()
        return parts, self.spec.combine(parts)

    def _shift_paths(self) -> set[Shifts]:
        if not self.uncut.has_masses or (self.uncut.integer and self.base.integer):
            return set()
        paths = {path for part in self.parts for path in part.shift_paths}
        return {(*path, self.spec.shift) for path in paths | {()}} if self.spec.shift else paths

    def _bound(self, bound: float | None, tail: float | None, side: Side, default: float) -> float:
        if tail:
            return float(self.uncut.inverse(floats(tail), side)[0])
        return default if bound is None else bound

    def _inclusive(self, lower: float, upper: float) -> tuple[float, float]:
        """Bounds that hold the point masses which the typed ones stand for."""
        if not self.shift_paths:
            return lower, upper
        lowers, uppers = computed_sums(self.uncut, self.shift_paths, floats([lower, upper])).T
        return (
            lower if self.spec.lower is None else float(lowers.min()),
            upper if self.spec.upper is None else float(uppers.max()),
        )

    def _truncate(self) -> None:
        spec, uncut = self.spec, self.uncut
        lower = self._bound(spec.lower, spec.lower_tail, IDF, uncut.low)
        upper = self._bound(spec.upper, spec.upper_tail, UPPER_IDF, uncut.high)
        low, high = self._inclusive(lower, upper)
        part = uncut.restrict(low, high) if lower < math.inf and upper > -math.inf else None
        if part is None:
            field = next(
                name for name in ("lower", "lower_tail", "upper", "upper_tail") if name in spec.to_json()
            )
            raise InvalidInput(
                f"No probability lies between lower = {lower!r} and upper = {upper!r}, or too little to "
                f"represent. The support is [{uncut.low!r}, {uncut.high!r}]; widen the bounds.",
                f"/{field}",
            )
        self.law = self.cut = part.law
        cut_below, cut_above = uncut.below(floats(low))[0], uncut.sf(floats(high))[0]
        self.truncation = Truncation(
            lower, upper, float(cut_below), float(cut_above), min(part.log_mass, 0.0)
        )
        if (low, high) != (lower, upper):
            self.amended = True
            self._clamp(lower if low < lower else None, upper if high > upper else None)

    def _round(self, direction: str, step: float) -> None:
        require(_FINEST_STEP <= step <= _COARSEST_STEP, "round_to", "be from 1e-15 to 1e15")
        size = float(abs(self.law.idf(floats([0.1, 0.9]))).max())
        rule = f"be at least 2^-48 of the typical value, which is {size:.3g}. Doubles cannot hold finer steps"
        require(size <= MOST_STEPS * step, "round_to", rule)
        rounding = Rounding.of(direction, step, rounding_error(self.law, self.shift_paths))
        cells = Cells(self.law, rounding)
        self.law = multiples = Multiples(cells, rounding.numerator, rounding.denominator)
        self._last_steps += [cells.number, multiples.scale]
        self.shift_paths = set()

    def _clamp(self, lower: float | None, upper: float | None) -> None:
        self.law = clamped(
            self.law, -math.inf if lower is None else lower, math.inf if upper is None else upper
        )
        low, high = self.law.low, self.law.high
        self._last_steps.append(lambda x: transforms.clip(x, low, high))

    def finish(self, values: Floats) -> Floats:
        """Round and clamp values of `cut`, in place."""
        for step in self._last_steps:
            step(values)
        return values

    @lazy
    def inverter(self) -> Inverter:
        """The law's inverter, once it is known that no uniform gives a variate a double cannot hold."""
        inverter = plain = self.cut.inverter
        if self._last_steps:
            inverter = (
                plain.mapped(self.finish) if isinstance(plain, StepTable) else lambda u: self.finish(plain(u))
            )
        _require_representable(self.law, inverter)
        return inverter

    @property
    def is_ready(self) -> bool:
        """Whether values are quick to make."""
        return self.cut.is_set_up and not self.amended and self.cut.is_quick


def _require_representable(law: Law, inverter: Inverter) -> None:
    least, most = inverter(floats(EXTREME_UNIFORMS)).tolist()
    limit, fault = (
        (2**53, "pass 2^53, where doubles skip whole numbers") if law.integer else (math.inf, "overflow")
    )
    if -limit < least and most < limit:
        return
    remedy = "upper" if least > -limit else "lower and upper"
    raise InvalidInput(
        f"Variates of this distribution could {fault}. Truncate it with {remedy}, or use milder parameters.",
        "/upper" if not most < limit else "/lower",
    )
