"""A continuous law as a rising function of a standard variable, its core, which truncation conditions."""

import math
from collections.abc import Sequence

import numpy as np

from variated.errors import InvalidInput
from variated.kernels import transforms
from variated.kernels.arrays import Floats, floats
from variated.kernels.portable import exp, log
from variated.laws.law import LARGEST, FarTail, Inverter, Law, Moments, Part, Side, Tails, quietly
from variated.laws.numerics.moments import integrate_moments
from variated.laws.standard_density import StandardDensity, Window
from variated.laws.transforms import Affine, Transform

# Rounding in a log-density of this size is an error of 1e-9 in the density.
_DEEPEST_LOG_DENSITY = -1e7


def edge_density(shape: float, at_one: float) -> float:
    """The limit at the end of the support of a density that goes as distance^(shape − 1)."""
    return at_one if shape == 1.0 else 0.0 if shape > 1.0 else math.inf


def _carry(t: Floats, steps: Sequence[Transform]) -> Floats:
    for step in steps:
        step.forward(t)
    return t


class TransformedLaw(Law):
    """`ends` are the density's limits at the ends of the support. Moments exist below `tail_index`."""

    @quietly
    def __init__(
        self,
        core: StandardDensity,
        *steps: Transform,
        ends: tuple[float, float] = (0.0, 0.0),
        tail_index: float = math.inf,
        support: tuple[float, float] | None = None,
    ) -> None:
        self.core, self.steps, self.cost = core, steps, core.cost
        self._ends, self._tail_index = ends, tail_index
        self._clipped = support is not None
        self.low, self.high = support or (_carry(floats([core.low, core.high]), steps) + 0.0).tolist()

    def _to_core(self, x: Floats) -> Floats:
        for step in reversed(self.steps):
            x = step.backward(x)
        return np.clip(x, self.core.low, self.core.high)

    def _logpdf(self, x: Floats) -> Floats:
        t, log_slope = x, np.zeros(x.size)
        for step in reversed(self.steps):
            log_slope += step.log_slope(t)
            t = step.backward(t)
        t = np.clip(t, self.core.low, self.core.high)
        logs = (self.core.log_density(t) - self.core.log_total) + log_slope
        # Where the map is singular, the formula gives infinity less infinity.
        singular = ~(np.isfinite(t) & np.isfinite(log_slope) & (logs == logs))
        if singular.any():
            at = x[singular]
            logs[singular] = log(np.select([at == self.low, at == self.high], self._ends))
        return logs

    def _tails(self, x: Floats) -> Tails:
        t = self._to_core(x)
        t[x == self.low] = self.core.low
        return self.core.tails(t)

    def below(self, x: Floats) -> Floats:
        return self.cdf(x)

    @quietly
    def landmarks(self) -> Floats:
        inner = _carry(floats(self.core.landmarks), self.steps).clip(self.low, self.high)
        return np.union1d(inner[np.isfinite(inner)], self.corners())

    def _inverse(self, p: Floats, side: Side) -> Floats:
        return _carry(self.core.inverse(p, side), self.steps)

    @property
    def is_set_up(self) -> bool:
        return super().is_set_up or self.core.is_set_up

    def _inverter(self) -> Inverter:
        standard = self.core.inverter()

        def invert(u: Floats) -> Floats:
            x = _carry(standard(u), self.steps)
            if self._clipped:
                transforms.clip(x, self.low, self.high)
            return x

        return invert

    def _moments(self) -> Moments:
        orders = 2 if self.bounded or self._tail_index > 2.0 else 1 if self._tail_index > 1.0 else 0
        if not orders:
            return math.nan, math.nan
        # A final change of units is applied afterwards, so that a large location costs no accuracy.
        steps, units = self.steps, Affine(0.0, 1.0)
        if steps and isinstance(last := steps[-1], Affine):
            steps, units = steps[:-1], last
        mean, variance = integrate_moments(self.core, lambda t: _carry(floats(t), steps), orders)
        # What is below the quadrature's rounding is noise, and a symmetric law's mean should read 0.
        if abs(units.location / units.scale + mean) < 1e-15 * min(math.sqrt(variance), 1e3):
            mean, units = 0.0, Affine(0.0, units.scale)
        return units.location + units.scale * mean, variance * units.scale * units.scale

    def _restrict(self, low: float, high: float) -> Part | None:
        if low == high:
            return None
        if high - low < 1e-300:
            raise InvalidInput(
                "The supported width of a truncated range is 1e-300 or more. Change the units."
            )
        core = self.core
        start, stop = self._to_core(floats([low, high])).tolist()
        start, stop = core.low if low == self.low else start, core.high if high == self.high else stop
        window = Window(core.log_density, start, stop, core.landmarks, core.width)
        inner = floats(window.landmarks)
        levels = core.log_density(inner)
        peak, level = float(inner[levels.argmax()]), float(levels.max())
        if not math.isfinite(peak) or not level > -math.inf:
            return None
        if level - core.log_total < _DEEPEST_LOG_DENSITY:
            raise FarTail(
                "lower and upper keep only a tail of mass below e^-10000000, which is the supported limit. "
                "Move them towards the bulk."
            )
        steps, log_whole = self.steps, core.log_total
        if self._is_narrow(window, peak, level):
            # The doubles near `peak` are too coarse for this range, so work on the data's own scale.
            centre = min(max(float(_carry(floats(peak), steps)[0]), low, -LARGEST), high, LARGEST)
            width = max(1e-9 * min(abs(centre) or math.inf, high - low, 1.0), 1e-300)
            window = Window(self.logpdf, low, high, (centre,), width)
            steps, log_whole = (), 0.0
            if not math.isfinite(self.logpdf(floats(centre))[0]):
                return None
        window.cost, window.noisy = core.cost, core.noisy
        log_mass = min(window.log_total - log_whole, 0.0)
        ends = floats(self._ends) / max(exp(log_mass), 5e-324)
        law = TransformedLaw(
            window, *steps, ends=(ends[0], ends[1]), tail_index=self._tail_index, support=(low, high)
        )
        return Part(law, log_mass)

    def _is_narrow(self, window: Window, peak: float, level: float) -> bool:
        """Whether the mass kept spans under half a percent of the core's width, or of its distance from 0."""
        reach = 5e-3 * abs(peak)
        # A window that starts where the core does keeps all its digits, short of underflow.
        least = 5e-3 * self.core.width if window.low > self.core.low else 1e-280
        if window.high - window.low <= max(reach, least):
            return True
        inward = peak + reach if peak == window.low else peak - reach if peak == window.high else peak
        return bool(self.core.log_density(floats(inward))[0] < level - 4.0)
