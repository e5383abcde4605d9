"""From columns to rows."""

from collections.abc import Sequence

import numpy as np

from variated.kernels.arrays import Floats
from variated.kernels.compiler import lazy_kernel

# Below this NumPy's copy takes microseconds, and a small table need not wait for a kernel to load.
_FEWEST_VALUES = 2**14


@lazy_kernel("void(f8[:, ::1], u8, f8[::1], f8[::1], f8[::1], f8[::1])")
def _place_four(rows: Floats, first: int, a: Floats, b: Floats, c: Floats, d: Floats) -> None:
    for i in range(a.size):
        row = rows[i, first:]
        row[0], row[1], row[2], row[3] = a[i], b[i], c[i], d[i]


def as_rows(columns: Sequence[Floats]) -> Floats:
    """`np.stack` makes a pass over the whole table for each column. This makes one for every four."""
    height, width = columns[0].size, len(columns)
    if width < 4 or height * width < _FEWEST_VALUES:
        return np.stack(columns, axis=1)
    rows = np.empty((height, width))
    for first in (*range(0, width - 4, 4), width - 4):
        _place_four(rows, first, *map(np.ascontiguousarray, columns[first : first + 4]))
    return rows
