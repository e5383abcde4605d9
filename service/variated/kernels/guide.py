"""Indexed search of a table of cdf values."""

from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from variated.kernels.arrays import Floats
from variated.kernels.compiler import kernel
from variated.kernels.inline.search import guided

Guide = NDArray[np.uint32]


@kernel("void(f8[::1], u4[::1])")
def _fill(ends: Floats, guide: Guide) -> None:
    i = 0
    step = 1.0 / (guide.size - 1)
    for cell in range(guide.size):
        while ends[i] <= cell * step:
            i += 1
        guide[cell] = i


def guide_for(ends: Floats) -> Guide:
    """Where to start searching `ends`, whose last entry must be above 1, for each u from 0 to 1."""
    # A power of two keeps u × cells exact; many more cells than entries keeps the search branch predictable.
    cells = 1 << min(max(ends.size.bit_length() + 4, 11), 20)
    guide = np.empty(cells + 1, np.uint32)
    _fill(ends, guide)
    return guide


@kernel("void(f8[::1], u4[::1], f8[::1], f8[::1])")
def _look_up(u: Floats, guide: Guide, ends: Floats, values: Floats) -> None:
    for i in range(u.size):
        u[i] = values[guided(guide, ends, u[i])]


class StepTable:
    """Maps u to the first value with u < its cdf; the last value takes all that is left, u = 1 included."""

    def __init__(self, values: Floats, cdf: Floats) -> None:
        self._values = np.ascontiguousarray(values)
        self._ends = np.append(cdf[:-1], 2.0)
        self._guide = guide_for(self._ends)

    def mapped(self, change: Callable[[Floats], Floats]) -> "StepTable":
        """The same steps with other values. `change` may overwrite what it is given."""
        return StepTable(change(self._values.copy()), self._ends)

    def __call__(self, u: Floats) -> Floats:
        _look_up(u, self._guide, self._ends, self._values)
        return u
