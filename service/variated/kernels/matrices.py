"""Matrix products with one order of addition, which BLAS does not promise."""

import numpy as np

from variated.kernels.arrays import Floats, floats
from variated.kernels.compiler import kernel


@kernel("void(f8[:, ::1], f8[:, ::1], f8[:, ::1])")
def _multiply(left: Floats, right: Floats, result: Floats) -> None:
    for i in range(left.shape[0]):
        row = result[i]
        for k in range(left.shape[1]):
            factor, other = left[i, k], right[k]
            if factor != 0.0:
                for j in range(row.size):
                    row[j] += factor * other[j]


def product(left: Floats, right: Floats) -> Floats:
    result = np.zeros((len(left), right.shape[1]))
    _multiply(floats(left), floats(right), result)
    return result
