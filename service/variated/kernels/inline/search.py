"""Searches of rising arrays."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from variated.kernels.arrays import Floats
from variated.kernels.compiler import inline


@inline
def cell_of(edges: Floats, x: float, ties_go_right: bool) -> int:
    """The i with edges[i] ≤ x < edges[i+1], or edges[i] < x ≤ edges[i+1]; the end cell if there is none."""
    low, high = 0, edges.size - 1
    while high - low > 1:
        middle = (low + high) >> 1
        if edges[middle] < x or (ties_go_right and edges[middle] == x):
            low = middle
        else:
            high = middle
    return low


@inline
def guided(guide: NDArray[np.uint32], ends: Floats, u: float) -> Any:
    """The first i with u < ends[i], starting from a guide table (Chen and Asau, 1974)."""
    i = np.uint64(guide[np.uint64(np.int64(u * (guide.size - 1)))])
    while ends[i] <= u:
        i += np.uint64(1)
    return i
