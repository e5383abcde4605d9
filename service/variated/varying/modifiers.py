"""The modifiers of many entries, applied to their values."""

from typing import Any

import numpy as np

from variated.kernels.arrays import Floats
from variated.laws.rounded import Rounding
from variated.varying.columns import Column, Mask

# Well inside what `Resolved` accepts, so that a step near its limits is judged there.
_FINEST_STEP, _COARSEST_STEP = 1e-12, 1e12


class Modifiers:
    """`d` is a model whose fields hold columns, though `round_to` is one number."""

    def __init__(self, d: Any) -> None:
        self._d = d
        self.shift: Column = 0.0 if d.shift is None else d.shift
        self.step = 1.0 if d.round_to is None else float(d.round_to)
        self.rounds: bool = d.round is not None and _FINEST_STEP <= self.step <= _COARSEST_STEP
        self.allowed: Mask = self.rounds or d.round is None
        if d.clamp_lower is not None and d.clamp_upper is not None:
            self.allowed = self.allowed & (d.clamp_lower <= d.clamp_upper)
        if d.lower_tail is not None and d.upper_tail is not None:
            self.allowed = self.allowed & (d.lower_tail + d.upper_tail < 1.0)

    def shifted(self, x: Floats) -> Floats:
        return x if self._d.shift is None else x + self.shift

    def bounded(self, x: Floats) -> Floats:
        return _between(x, self._d.lower, self._d.upper)

    def rounded(self, x: Floats, tolerance: float = 0.0) -> Floats:
        return Rounding.of(self._d.round, self.step, tolerance).apply(x.copy()) if self.rounds else x

    def clamped(self, x: Floats) -> Floats:
        return _between(x, self._d.clamp_lower, self._d.clamp_upper)


def _between(x: Floats, low: Column | None, high: Column | None) -> Floats:
    x = x if low is None else np.maximum(x, low)
    return x if high is None else np.minimum(x, high)
