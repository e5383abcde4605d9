"""The distributions of many entries, before any modifier."""

import numpy as np

from variated.kernels.arrays import Floats
from variated.varying.columns import Column, Mask, within
from variated.varying.standard import Standard
from variated.varying.steps import Step

# A little inside what `laws.transforms` accepts, so that an entry near the limit is judged there.
_ORDINARY_SCALES = {"ge": 1e-300, "le": 1e300}


class Form:
    """A standard variable, and steps that together rise. It is right only for the entries it `serves`."""

    def __init__(self, standard: Standard, *steps: Step, serves: Mask = True) -> None:
        self.standard, self._steps = standard, steps
        for step in steps:
            serves = serves & within(abs(getattr(step, "scale", 1.0)), _ORDINARY_SCALES)
        self.serves = serves

    def forward(self, t: Floats) -> Floats:
        """From the standard variable to the data's scale, in place."""
        for step in self._steps:
            step.forward(t)
        return t

    def nudged(self, x: Floats, shift: Column, way: float) -> Floats:
        """Continuous values after a shift, moved down (−1) or up (1) by more than their rounding errors."""
        # A location that cancels the value leaves it only as fine as the location itself.
        origin = getattr(self._steps[-1], "origin", 0.0) if self._steps else 0.0
        size: Floats = abs(x) + np.abs(shift) + np.abs(origin)
        return x + way * (4e-15 * size + 5e-324)

    def backward(self, x: Floats) -> Floats:
        for step in reversed(self._steps):
            x = step.backward(x)
        return x
