"""A column holds one parameter: a number for each entry, or one number for all."""

import numpy as np

from variated.kernels.arrays import Flags, Floats

Column = float | Floats
Mask = bool | np.bool_ | Flags


def spread(column: Column, size: int) -> Floats:
    """The column as an array that a kernel can read."""
    if isinstance(column, np.ndarray) and column.size == size:
        return np.ascontiguousarray(column, np.float64)
    return np.full(size, column, np.float64)


def within(column: Column, bounds: dict[str, float]) -> Mask:
    """Where the column is finite and keeps to `fields.field_bounds`."""
    above = column >= bounds["ge"] if "ge" in bounds else column > bounds.get("gt", -np.inf)
    below = column <= bounds["le"] if "le" in bounds else column < bounds.get("lt", np.inf)
    return above & below
