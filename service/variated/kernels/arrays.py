"""The array types that kernels take: C-contiguous and writable."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

Floats = NDArray[np.float64]
Integers = NDArray[np.int64]
Flags = NDArray[np.bool_]


def floats(values: ArrayLike) -> Floats:
    """A fresh array of at least one dimension that a kernel may overwrite."""
    return np.array(values, dtype=np.float64, order="C", ndmin=1)
