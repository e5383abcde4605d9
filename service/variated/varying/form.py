"""The distributions of many entries, before any modifier."""

from variated.kernels.arrays import Floats
from variated.varying.columns import Mask, within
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

    def backward(self, x: Floats) -> Floats:
        for step in reversed(self._steps):
            x = step.backward(x)
        return x
