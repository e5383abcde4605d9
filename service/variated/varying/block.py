"""Draws a block of entries at once, wherever that is sure to give what their single draws would."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from variated.distributions import Distribution
from variated.kernels.arrays import Flags, Floats
from variated.varying.columns import Column, Mask, spread
from variated.varying.form import Form
from variated.varying.forms import constants_of, form_of
from variated.varying.modifiers import Modifiers
from variated.varying.truncation import BOUNDS, Truncation

# −ln of a tail that no uniform reaches.
_DEPTH = 38.0
# The errors in u that a continuous variate may have, and that a discrete one can be checked against.
_CONTINUOUS_ERROR, _DISCRETE_ERROR = 7e-13, 1e-7
# More than a table of polynomials and a kernel can differ by, in u.
_LEAST_LEAN = 4e-12
# The largest chance, roughly, that an entry which is served has to ask its table.
_MOST_DOUBT = 0.01
# The ends of the bulk. They are not round, so that they do not fall on a step.
_BULK = 0.0073193, 0.9926807


class Block:
    """`serves` does not depend on the uniforms, and holds only where a set-up would refuse nothing."""

    def __init__(self, spec: Distribution, columns: Mapping[str, Floats], size: int) -> None:
        # NumPy's numbers divide by zero as its arrays do.
        fixed = {field: np.float64(value) for field, value in spec if type(value) in (int, float)}
        d: Any = spec.model_copy(update=fixed | dict(columns))
        self._size, self._modifiers = size, Modifiers(d)
        self._form = form = form_of(spec, d, columns, size)
        truncated = any(getattr(d, field) is not None for field in BOUNDS)
        self._truncation = Truncation(form, d, size) if form and truncated else None
        self._lean: Column | None = None
        self.discrete = d.round is not None or bool(form and form.standard.discrete)
        self.width = np.zeros(size)
        """More than the range of each entry's likely values."""
        self._constant, self._value = self._constants(*constants_of(d))
        serves = False if form is None else form.serves & self._is_ordinary(form) & self._is_sure(form)
        self.serves: Flags = np.full(size, self._modifiers.allowed & (self._constant | serves))

    def draw(self, u: Floats) -> Floats:
        """NaN where u is too near a step to tell. An entry that is not served gets nonsense."""
        if self._form is None:
            x = np.full(u.size, np.nan)
        elif self._lean is None:
            x = self._cut(self._form, u)
        else:
            # Every error on the way leans down, and then up. The value is sure if that changes nothing.
            x, other = (
                self._rounded(self._form, self._cut(self._form, np.clip(u + way * self._lean, 0.0, 1.0)), way)
                for way in (-1.0, 1.0)
            )
            x[x != other] = np.nan
        if self._constant is not False:
            x = np.where(self._constant, self._value, x)
        # Single draws give no −0, and which of two zeros NumPy takes for the larger depends on the CPU.
        return self._modifiers.clamped(x) + 0.0

    def _constants(self, constant: Mask, value: Column) -> tuple[Mask, Column]:
        if not np.any(constant):
            return False, value
        modifiers = self._modifiers
        x = modifiers.shifted(spread(value, self._size))
        rounded = modifiers.rounded(x)
        # A set-up may take a value beside the edge of a cell to lie on it.
        plain = (x == modifiers.bounded(x)) & (rounded == modifiers.rounded(x, tolerance=np.inf))
        return constant & plain & (abs(x) + np.abs(modifiers.shift) < 2**52), rounded

    def _is_ordinary(self, form: Form) -> Mask:
        """Where the truncation is accurate, and no variate could overflow."""
        standard, cut = form.standard, self._truncation
        if cut is None:
            accurate: Mask = True
            ends = [np.full(self._size, end) for end in standard.reach(_DEPTH)]
        else:
            accurate = cut.serves & (
                cut.error < (_DISCRETE_ERROR if standard.discrete else _CONTINUOUS_ERROR)
            )
            ends = [np.clip(end, cut.low, cut.high) for end in standard.reach(_DEPTH + cut.depth)]
        least, most = (self._modifiers.shifted(form.forward(end)) for end in ends)
        self.width = most - least
        if cut and not standard.discrete:
            accurate = accurate & (self.width > 1e-12 * np.minimum(abs(least), abs(most)) + 1e-290)
        limit = 2**52 if standard.discrete else 1e280 if self.discrete else 1e307
        return accurate & (least > -limit) & (most < limit)

    def _is_sure(self, form: Form) -> Mask:
        """Where a discrete result can mostly be told without the table that a single draw would use."""
        standard, modifiers, cut = form.standard, self._modifiers, self._truncation
        if not (modifiers.rounds or (standard.discrete and (cut or not standard.integer))):
            return True
        self._lean = _LEAST_LEAN + (2.0 * (cut.error + cut.blur) if cut else 0.0)
        low, high = (self._cut(form, np.full(self._size, level)) for level in _BULK)
        blur = self._lean * (high - low) + 2.0 * (form.nudged(high, modifiers.shift, 1.0) - high)
        sure = blur < _MOST_DOUBT * modifiers.step
        for x in (low, high):
            sure &= self._rounded(form, x, -1.0) == self._rounded(form, x, 1.0)
        if modifiers.rounds and standard.has_masses:
            # After a decimal shift, a set-up rounds a point mass as the decimal that it stands for.
            exact = np.floor(modifiers.shift) if standard.integer else 0.0
            sure &= (modifiers.shift == exact) & (standard.slack == 0.0)
        return sure

    def _cut(self, form: Form, u: Floats) -> Floats:
        """The values after the shift and the truncation."""
        if self._truncation is None:
            return self._modifiers.shifted(form.forward(form.standard.draw(u)))
        return self._modifiers.bounded(self._modifiers.shifted(form.forward(self._truncation.draw(u))))

    def _rounded(self, form: Form, x: Floats, way: float) -> Floats:
        modifiers = self._modifiers
        return modifiers.rounded(x if form.standard.has_masses else form.nudged(x, modifiers.shift, way))
