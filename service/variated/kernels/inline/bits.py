"""A double's bits as an unsigned integer, and back."""

from typing import Any

import numpy as np

from variated.kernels.compiler import inline


@inline
def bits_of(x: float) -> Any:
    return np.float64(x).view(np.uint64)


@inline
def from_bits(bits: Any) -> float:
    return np.uint64(bits).view(np.float64)
