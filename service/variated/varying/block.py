"""Draws a block of entries at once, wherever that is sure to give what their single draws would."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from variated.distributions import Distribution
from variated.kernels.arrays import Flags, Floats
from variated.varying.columns import Column, Mask, spread
from variated.varying.form import Form
from variated.varying.forms import constants_of, form_of
from variated.varying.truncation import BOUNDS, Truncation

# −ln of a tail that no uniform reaches.
_DEPTH = 38.0
# The errors in u that a continuous variate may have, and that a discrete one can be checked against.
_CONTINUOUS_ERROR, _DISCRETE_ERROR = 7e-13, 1e-7
# More than a table of polynomials and a kernel can differ by, in u.
_LEAST_LEAN = 4e-12
# The largest chance, roughly, that an entry which is served has to ask its table.
_MOST_DOUBT = 0.01


class Block:
    """`serves` does not depend on the uniforms, and holds only where a set-up would refuse nothing."""

    def __init__(self, spec: Distribution, columns: Mapping[str, Floats], size: int) -> None:
        # NumPy's numbers divide by zero as its arrays do.
        fixed = {field: np.float64(value) for field, value in spec if type(value) in (int, float)}
        d: Any = spec.model_copy(update=fixed | dict(columns))
        self._d, self._size = d, size
        self._form = form_of(spec, d, columns, size)
        self._truncation: Truncation | None = None
        self._lean: Column | None = None
        self.discrete = d.round is not None or bool(self._form and self._form.standard.discrete)
        self.width = np.zeros(size)
        """More than the range of each entry's likely values."""
        self._constant, self._value = self._constants()
        allowed = True if d.clamp_lower is None or d.clamp_upper is None else d.clamp_lower <= d.clamp_upper
        self.serves: Flags = np.full(size, allowed & (self._constant | self._prepare(self._form)))

    def draw(self, u: Floats) -> Floats:
        """NaN where u is too near a step to tell. An entry that is not served gets nonsense."""
        if self._form is None:
            x = np.full(u.size, np.nan)
        elif self._lean is None:
            x = self._cut(self._form, u)
        else:
            x, other = (self._leaning(self._form, u, way) for way in (-1.0, 1.0))
            x[x != other] = np.nan
        if self._constant is not False:
            x = np.where(self._constant, self._value, x)
        if self._d.clamp_lower is not None:
            x = np.maximum(x, self._d.clamp_lower)
        return x if self._d.clamp_upper is None else np.minimum(x, self._d.clamp_upper)

    def _constants(self) -> tuple[Mask, Column]:
        d = self._d
        constant, value = constants_of(d)
        if not np.any(constant):
            return False, value
        x = self._shifted(spread(value, self._size).copy())
        constant = constant & (x == self._bounded(x))
        if d.lower_tail is not None and d.upper_tail is not None:
            constant = constant & (d.lower_tail + d.upper_tail < 1.0)
        x = self._rounded(x)
        return constant & (abs(x) < (2**53 if d.round or d.shift is not None else np.inf)), x

    def _prepare(self, form: Form | None) -> Mask:
        if form is None:
            return False
        d, standard, serves = self._d, form.standard, form.serves
        error: Column = 0.0
        if any(getattr(d, field) is not None for field in BOUNDS):
            self._truncation = cut = Truncation(form, d, self._size)
            error = cut.error
            serves = (
                serves & cut.serves & (error < (_DISCRETE_ERROR if standard.discrete else _CONTINUOUS_ERROR))
            )
            if d.lower_tail is not None and d.upper_tail is not None:
                serves = serves & (d.lower_tail + d.upper_tail < 1.0)
            ends = [np.clip(end, cut.low, cut.high) for end in standard.reach(_DEPTH + cut.depth)]
        else:
            ends = [np.full(self._size, end) for end in standard.reach(_DEPTH)]
        least, most = (self._shifted(form.forward(end)) for end in ends)
        self.width = most - least
        largest = 2.0 * np.maximum(abs(least), abs(most))
        serves = serves & (largest < (2**53 * self._step if self.discrete else np.inf))
        if d.round is not None or (standard.discrete and (self._truncation or not standard.integer)):
            self._lean = _LEAST_LEAN + 2.0 * error
            low, high = (self._cut(form, np.full(self._size, level)) for level in (0.01, 0.99))
            doubt = (self._lean * (high - low) + 2e-14 * np.maximum(abs(low), abs(high))) / self._step
            serves = serves & (doubt < _MOST_DOUBT)
        return serves

    @property
    def _step(self) -> Column:
        """The distance between neighbouring discrete values, or at least no more than that."""
        return 1.0 if self._d.round_to is None else self._d.round_to

    def _cut(self, form: Form, u: Floats) -> Floats:
        """The values after the shift and the truncation."""
        if self._truncation is None:
            return self._shifted(form.forward(form.standard.draw(u)))
        return self._bounded(self._shifted(form.forward(self._truncation.draw(u))))

    def _leaning(self, form: Form, u: Floats, way: float) -> Floats:
        """The rounded values, with every error on the way leaning down (−1) or up (1)."""
        assert self._lean is not None
        x = self._cut(form, np.clip(u + way * self._lean, 0.0, 1.0))
        if not form.standard.discrete:
            shift = 0.0 if self._d.shift is None else self._d.shift
            x += way * 4e-15 * (abs(x) + abs(shift))
        return self._rounded(x)

    def _shifted(self, x: Floats) -> Floats:
        if self._d.shift is not None:
            x += self._d.shift
        return x

    def _bounded(self, x: Floats) -> Floats:
        x = x if self._d.lower is None else np.maximum(x, self._d.lower)
        return x if self._d.upper is None else np.minimum(x, self._d.upper)

    def _rounded(self, x: Floats) -> Floats:
        return x
