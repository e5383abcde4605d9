"""From a formula on a range to a law, or to the reason why it is not a density."""

from contextlib import suppress
from typing import NoReturn

import numpy as np

from variated.errors import InvalidInput
from variated.kernels.arrays import Floats, floats
from variated.kernels.portable import exp, log, log1p
from variated.laws.formula import pairs
from variated.laws.formula.evaluation import evaluate, evaluate_extended, survey
from variated.laws.formula.extended import LOG_TWO, times_two_to
from variated.laws.formula.pairs import Pair
from variated.laws.formula.parser import Operation
from variated.laws.law import Law, quietly
from variated.laws.standard_density import Window
from variated.laws.transformed import TransformedLaw
from variated.laws.transforms import Logistic

# A negative value this small beside the formula's typical size is rounding.
_ROUNDING = 1e-13
# How near, in log odds, an end is followed before its power law is trusted. Only zero has room to go far.
_REACH_AT_ZERO, _REACH = 400.0, 45.0
_SLOWEST_DECAY = 1e-4
_POINTS_A_PANEL = 6


def _refuse(reason: str) -> NoReturn:
    raise InvalidInput(f"pdf {reason}", "/pdf")


class FormulaLaw(TransformedLaw):
    summits: Floats | None = None
    """Points among which the density is highest, if it is bounded."""

    def highest_pdf(self) -> float | None:
        return None if self.summits is None else float(self.pdf(self.summits).max())


def formula_law(operations: list[Operation], low: float, high: float, bounds: Floats) -> Law:
    """In plain doubles where they are enough, as they must also be at the `bounds` of a truncation."""
    with suppress(InvalidInput):
        density = FormulaDensity(operations, low, high)
        if density.is_in_range(bounds):
            return density.law()
    law = FormulaDensity(operations, low, high, extended=True).law()
    law.amended = True
    return law


class FormulaDensity:
    """A formula that is finite at both ends is integrated in x; one that is not, in the log odds of x."""

    @quietly
    def __init__(self, operations: list[Operation], low: float, high: float, extended: bool = False) -> None:
        self._operations, self._low, self._high = operations, low, high
        self._evaluate = evaluate_extended if extended else evaluate
        self._cost = 2 + len(operations) * (3 if extended else 1)
        self._grid = survey(operations, low, high)[1:-1]
        if self._grid.size < 16:
            _refuse("needs a range that holds more doubles. Move min and max apart.")
        fractions, exponents = self._evaluate(operations, Pair(self._grid, np.zeros(1)))
        # The formula is divided by this power of two, which brings its largest values near 1.
        self._unit = float(exponents[np.isfinite(fractions)].max(initial=-1e20)) if extended else 0.0
        sizes = np.sort(abs(times_two_to(fractions, exponents - self._unit)))
        sizes = sizes[np.isfinite(sizes)]
        self._rounding = _ROUNDING * float(sizes[sizes.size * 9 // 10]) if sizes.size else 0.0
        self._on_grid = times_two_to(*self._checked(Pair(self._grid, np.zeros(1))))
        signs = floats([-1.0, 1.0])
        at_ends, nearby = (self._values(self._from_end(signs, floats([d, d]))) for d in (0.0, 1e-18))
        self._singular = not (
            np.isfinite(at_ends) & (abs(at_ends) <= 2.0 * abs(nearby) + self._rounding)
        ).all()
        nearest = self._values(self._from_end(signs, floats([1e-20, 1e-20])))
        self._limits = np.where(nearest > 1.001 * nearby + self._rounding, np.inf, np.maximum(nearest, 0.0))
        self._limits[nearest < 0.999 * nearby] = 0.0

    @quietly
    def is_in_range(self, bounds: Floats) -> bool:
        """Whether an exponent of its own would leave the formula's values as they are."""
        points = [
            Pair(np.append(self._grid, bounds[(bounds > self._low) & (bounds < self._high)]), np.zeros(1))
        ]
        if self._singular:
            reaches = [_REACH_AT_ZERO if end == 0.0 else _REACH for end in (self._low, self._high)]
            points.append(self._from_end(floats([-1.0, 1.0]), exp(-floats(reaches))))
        for x in points:
            values, (fractions, exponents) = self._values(x), evaluate_extended(self._operations, x)
            if (~(abs(times_two_to(values, -exponents) - fractions) < 1e-11) & (fractions > 0.0)).any():
                return False
        return True

    def _from_end(self, side: Floats, fraction: Floats) -> Pair:
        """The point this fraction of the range inside the lower end (side < 0) or the upper."""
        low, high = pairs.decimal(repr(self._low)), pairs.decimal(repr(self._high))
        end = Pair(np.where(side < 0.0, low.high, high.high), np.where(side < 0.0, low.low, high.low))
        inward = np.where(side < 0.0, fraction, -fraction) * (self._high - self._low)
        return pairs.add(end, Pair(inward, np.zeros(1)))

    def _values(self, x: Pair) -> Floats:
        fractions, exponents = self._evaluate(self._operations, x)
        return times_two_to(fractions, exponents - self._unit)

    def _checked(self, x: Pair) -> tuple[Floats, Floats]:
        """The values, as fractions and their powers of two."""
        fractions, exponents = self._evaluate(self._operations, x)
        if (undefined := np.isnan(fractions)).any():
            # A removable gap, as in sin(x)/x at 0, has its value a hair away.
            hair = Pair(floats(1e-25 * (self._high - self._low)), np.zeros(1))
            nearby = self._evaluate(self._operations, pairs.add(x, hair))
            fractions, exponents = np.where(undefined, nearby, (fractions, exponents))
        values = times_two_to(fractions, exponents - self._unit)
        if (negative := values < -self._rounding).any():
            _refuse(f"is negative at x = {x.high[negative][0]:.6g}. Narrow the range, or write max(0, ...).")
        if not (finite := np.isfinite(fractions)).all():
            _refuse(
                f"is not finite at x = {x.high[~finite][0]:.6g}. If it is undefined there, narrow the "
                "range. Poles must be integrable and lie at min or max, so split the range into a mixture."
            )
        return np.maximum(fractions, 0.0), exponents - self._unit

    def _logs(self, x: Pair) -> Floats:
        fractions, exponents = self._checked(x)
        return log(fractions) + exponents * LOG_TWO.high

    def _log_density_in_x(self, x: Floats) -> Floats:
        point = Pair(x, np.zeros(x.size))
        for end in (self._low, self._high):
            point.low[x == end] = pairs.decimal(repr(end)).low[0]
        return self._logs(point)

    def _log_density_in_odds(self, t: Floats) -> Floats:
        lesser = exp(-abs(t))
        return self._logs(self._from_end(t, lesser / (1.0 + lesser))) - abs(t) - 2.0 * log1p(lesser)

    def _power_law(self, side: float, end: float) -> tuple[float, float]:
        """Where the formula stops being evaluated, and how fast its mass falls off beyond."""
        reach = _REACH_AT_ZERO if end == 0.0 else _REACH
        points = side * (reach - floats([0.0, 5.0, 10.0]))
        nearest = self._values(self._from_end(points[:1], exp(floats(-reach))))
        logs = self._log_density_in_odds(points) if nearest[0] < np.inf else np.zeros(3)
        if not np.isfinite(logs).all():
            return reach, 1.0
        decay, bend = (logs[2] - logs[0]) / 10.0, abs(logs[0] + logs[2] - 2.0 * logs[1])
        if not decay > _SLOWEST_DECAY:
            _refuse(f"is not integrable at x = {end!r}, or is undefined there. Move that end of the range.")
        beyond = exp(float(logs[0] - self._log_density_in_odds(np.arange(-30.0, 31.0)).max())) / decay
        if beyond * bend > 1e-10:
            _refuse(f"has a pole at x = {end!r} that is too near to being non-integrable. Move that end.")
        return reach, float(decay)

    def _core_in_odds(self, step: Logistic, landmarks: Floats) -> Window:
        (left, left_decay), (right, right_decay) = (
            self._power_law(-1.0, self._low),
            self._power_law(1.0, self._high),
        )

        def log_density(t: Floats) -> Floats:
            within = np.clip(t, -left, right)
            return self._log_density_in_odds(within) - np.where(t < 0.0, left_decay, right_decay) * abs(
                t - within
            )

        return Window(log_density, -np.inf, np.inf, (-left, *step.backward(landmarks), right), 1.0)

    @quietly
    def law(self) -> Law:
        if not self._on_grid.any():
            _refuse("is zero wherever it was tried. Give it some mass between min and max.")
        summit = self._grid[self._on_grid.argmax()]
        landmarks = np.append(self._grid[::_POINTS_A_PANEL], summit)
        steps = (Logistic(self._low, self._high),) if self._singular else ()
        if steps:
            core = self._core_in_odds(steps[0], landmarks)
        else:
            core = Window(
                self._log_density_in_x, self._low, self._high, (self._low, *landmarks, self._high), 1.0
            )
        core.noisy, core.cost = True, self._cost
        if core.panels.doubt > 1e-12:
            _refuse(
                "has a pole inside the range, or a peak too narrow for the doubles there. Split the range "
                "at a pole; write a narrow peak about 0, and move it with shift."
            )
        ends = self._limits / exp(core.log_total) / (self._high - self._low)
        law = FormulaLaw(core, *steps, ends=(ends[0], ends[1]) if steps else (0.0, 0.0))
        if not np.isinf(self._limits).any():
            law.summits = floats([self._low, summit, self._high])
        law.nbytes += 2048 * core.panels.edges.size
        return law
