"""A law moved by a constant, or one on whole numbers spread over the multiples of a step."""

import numpy as np

from variated.errors import InvalidInput
from variated.kernels import transforms
from variated.kernels.arrays import Floats, floats
from variated.laws.clamped import Clamped, clamped
from variated.laws.law import Inverter, Law, Moments, Part, Side, Tails
from variated.laws.mixture import Mixture
from variated.laws.piecewise import Piecewise
from variated.laws.table import Table, weighted_table

MOST_STEPS = 2**48
"""Multiples of a step stay apart as doubles for this many steps from 0."""


def shifted(law: Law, shift: float) -> Law:
    """Atoms at arbitrary values are moved themselves, because (x + shift) − shift need not be x."""
    if shift == 0.0:
        return law
    if law.integer and abs(shift) <= 2**53:
        return _Shifted(law, shift)
    if type(law) is Table:
        return weighted_table(law.values + shift, law.mass)
    if isinstance(law, Piecewise):
        return law.moved(shift)
    if isinstance(law, Mixture):
        return law.of([shifted(component, shift) for component in law.components])
    if isinstance(law, _Shifted) and law.discrete:
        return law.of(law.base, shift)
    if isinstance(law, Clamped):
        return clamped(shifted(law.base, shift), law.low + shift, law.high + shift)
    if law.discrete:
        raise InvalidInput(
            "The supported range of shift for a discrete distribution is -2^53 to 2^53.", "/shift"
        )
    return _Shifted(law, shift)


class _Shifted(Law):
    """A continuous law or one on whole numbers, plus each of `shifts` in turn.

    `support` gives the exact ends after a truncation, which rounding could miss.
    """

    def __init__(self, base: Law, *shifts: float, support: tuple[float, float] | None = None) -> None:
        self.base, self.shifts = base, shifts
        self._clipped = support is not None
        self.low, self.high = support or self._move(floats([base.low, base.high])).tolist()
        self.discrete, self.cost, self.nbytes = base.discrete, base.cost, base.nbytes
        self.integer = base.integer and all(shift.is_integer() for shift in shifts)

    def of(self, base: Law, *more: float) -> Law:
        """Another discrete base, moved alike and then by `more`."""
        return _Shifted(base, *self.shifts, *more)

    def _move(self, x: Floats) -> Floats:
        for shift in self.shifts:
            transforms.affine(x, shift, 1.0)
        return x

    def _unmove(self, x: Floats) -> Floats:
        for shift in reversed(self.shifts):
            x = x - shift
        return x

    def _back(self, x: Floats) -> Floats:
        """The base's point for x. Between two atoms, that is a point between theirs."""
        point = self._unmove(x)
        if not self.discrete:
            return np.where(x <= self.low, self.base.low, np.clip(point, self.base.low, self.base.high))
        whole = np.rint(point)
        return np.where(np.isinf(x), x, whole + 0.5 * np.sign(x - self._move(whole.copy())))

    def _pdf(self, x: Floats) -> Floats:
        return self.base.pdf(self._back(x))

    def _logpdf(self, x: Floats) -> Floats:
        return self.base.logpdf(self._back(x))

    def _tails(self, x: Floats) -> Tails:
        return self.base.tails(self._back(x))

    def _inverse(self, p: Floats, side: Side) -> Floats:
        return self._move(self.base.inverse(p, side))

    @property
    def is_set_up(self) -> bool:
        return self.base.is_set_up

    def _inverter(self) -> Inverter:
        unshifted = self.base.inverter

        def invert(u: Floats) -> Floats:
            x = self._move(unshifted(u))
            if self._clipped:
                transforms.clip(x, self.low, self.high)
            return x

        return invert

    def corners(self) -> Floats:
        return np.clip(self._move(floats(self.base.corners())), self.low, self.high)

    def landmarks(self) -> Floats:
        return np.clip(self._move(floats(self.base.landmarks())), self.low, self.high)

    def support_between(self, low: float, high: float, limit: int) -> Floats | None:
        start, stop = self._back(floats([low, high]))
        values = self.base.support_between(start, stop, limit)
        return None if values is None else self._move(values)

    def _moments(self) -> Moments:
        mean, variance = self.base.raw_moments()
        return float(self._move(floats(mean))[0]), variance

    def _restrict(self, low: float, high: float) -> Part | None:
        start, stop = self._back(floats([low, high])).tolist()
        part = self.base.restrict(start, self.base.high if high == self.high else stop)
        if part is None:
            return None
        if self.discrete:
            return Part(self.of(part.law), part.log_mass)
        return Part(_Shifted(part.law, *self.shifts, support=(low, high)), part.log_mass)


class Multiples(_Shifted):
    """A law on whole numbers times numerator/denominator, plus each of `shifts` in turn."""

    def __init__(self, base: Law, numerator: float, denominator: float, *shifts: float) -> None:
        self._fraction = numerator, denominator
        self.step = numerator / denominator
        if any(abs(shift) > MOST_STEPS * self.step for shift in shifts):
            raise InvalidInput(
                "The supported shift of a rounded component is 2^48 times its round_to.", "/shift"
            )
        super().__init__(base, *shifts)
        self.integer &= denominator == 1.0

    def of(self, base: Law, *more: float) -> Law:
        return Multiples(base, *self._fraction, *self.shifts, *more)

    def scale(self, k: Floats) -> Floats:
        if self.step != 1.0:
            transforms.multiples(k, *self._fraction)
        return k

    def _move(self, x: Floats) -> Floats:
        return super()._move(self.scale(x))

    def _unmove(self, x: Floats) -> Floats:
        return super()._unmove(x) / self.step

    def _moments(self) -> Moments:
        mean, variance = super()._moments()
        return mean, variance * self.step * self.step
