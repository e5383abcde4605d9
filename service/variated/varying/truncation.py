"""Truncation without a set-up: each uniform is moved into the part of (0, 1) that its entry keeps."""

from typing import Any

import numpy as np

from variated.kernels.arrays import Floats
from variated.kernels.portable import log
from variated.varying.columns import Column, Mask, spread
from variated.varying.form import Form

BOUNDS = ("lower", "upper", "lower_tail", "upper_tail")
# The least uniform's share of this tail is still a normal double.
_LEAST_TAIL = 1e-270
# Tails that differ by less than this fraction have no point mass between them.
_NEAR = 1e-9


class Truncation:
    """`d` is a model whose fields hold columns. The ends `low` and `high` are on the standard scale."""

    def __init__(self, form: Form, d: Any, size: int) -> None:
        self._form, self._size = form, size
        self._shift = 0.0 if d.shift is None else d.shift
        self.serves: Mask = True
        self._unsure: Column = 0.0
        self.low = self._end(d.lower, d.lower_tail, -1.0)
        self.high = self._end(d.upper, d.upper_tail, 1.0)
        standard = form.standard
        self._cut_below, from_low = standard.tails(np.nextafter(self.low, -np.inf))
        to_high, self._cut_above = standard.tails(self.high)
        # The mass kept is a difference, best taken in the nearer tail.
        tail = np.minimum(from_low, to_high)
        self._mass = tail - np.where(from_low < to_high, self._cut_above, self._cut_below)
        self.depth = -log(self._mass)
        """−ln of the mass kept."""
        tail_error = standard.error() * (1.0 + 0.5 * np.sqrt(self.depth)) + 5e-16 * self.depth
        self.error = tail_error * tail / self._mass
        """How far the uniforms may be from where they belong."""
        self.blur = self._unsure / self._mass
        """How far they may be from a single draw's, whose bounds can differ in their last bits."""
        self.serves = self.serves & (tail > _LEAST_TAIL) & (self._mass > 0.0)

    def draw(self, u: Floats) -> Floats:
        below, above = self._cut_below + u * self._mass, self._cut_above + (1.0 - u) * self._mass
        return np.clip(self._form.standard.inverse(below, above), self.low, self.high)

    def _end(self, bound: Column | None, tail: Column | None, sign: float) -> Floats:
        if bound is not None:
            return self._at_bound(spread(bound, self._size), sign)
        if tail is not None:
            return self._at_tail(spread(tail, self._size), sign)
        return np.full(self._size, sign * np.inf)

    def _at_bound(self, bound: Floats, sign: float) -> Floats:
        form = self._form
        standard, t = form.standard, form.backward(bound - self._shift)
        # A set-up decides whether a point mass that a shift has left beside a bound is meant to be on it.
        moved = (self._shift != 0.0) | (standard.slack > 0.0)
        margin = np.where(moved, 2e-15 * (abs(bound) + abs(self._shift)) + 4.0 * standard.slack, 0.0)
        if standard.integer:
            t = np.rint(t)
            beyond = sign * (form.forward(t.copy()) + self._shift - bound)
            self.serves = self.serves & ((beyond == 0.0) | (abs(beyond) > margin))
            return np.where(beyond > 0.0, t - sign, t)
        if standard.has_masses:
            (cdf, sf), (later_cdf, later_sf) = standard.tails(t - margin), standard.tails(t + margin)
            self.serves = self.serves & (later_cdf <= cdf * (1.0 + _NEAR)) & (sf <= later_sf * (1.0 + _NEAR))
        self.serves = self.serves & ~np.isnan(t)
        return t

    def _at_tail(self, tail: Floats, sign: float) -> Floats:
        form, standard = self._form, self._form.standard

        def point(level: Floats) -> Floats:
            return standard.inverse(*((level, 1.0 - level) if sign < 0.0 else (1.0 - level, level)))

        t = point(tail)
        if standard.discrete:
            margin = tail * (_NEAR + 100.0 * standard.error())
            t[point(tail - margin) != point(tail + margin)] = np.nan
        elif not standard.has_masses:
            # The bound is a double on the data's scale, which may be coarser than this one.
            bound = form.forward(t) + self._shift
            t, before, after = (
                form.backward(x - self._shift)
                for x in (bound, form.nudged(bound, self._shift, -1.0), form.nudged(bound, self._shift, 1.0))
            )
            between = standard.tails(after)[0] - standard.tails(before)[0]
            self._unsure = self._unsure + np.where(tail > 0.0, abs(between), 0.0)
        t = np.where(tail > 0.0, t, sign * np.inf)
        self.serves = self.serves & ~np.isnan(t)
        return t
