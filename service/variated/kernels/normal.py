"""The standard normal quantile: Wichura's algorithm AS 241 (Applied Statistics 37, 1988)."""

import numpy as np

from variated.kernels.arrays import Floats
from variated.kernels.compiler import inline, kernel
from variated.kernels.inline.elementary import log

# fmt: off
_CENTRE = (
    3.387132872796366608, 133.14166789178437745, 1971.5909503065514427, 13731.693765509461125,
    45921.953931549871457, 67265.770927008700853, 33430.575583588128105, 2509.0809287301226727,
    42.313330701600911252, 687.1870074920579083, 5394.1960214247511077, 21213.794301586595867,
    39307.89580009271061, 28729.085735721942674, 5226.495278852854561,
)
_TAIL = (
    1.42343711074968357734, 4.6303378461565452959, 5.7694972214606914055, 3.64784832476320460504,
    1.27045825245236838258, 0.24178072517745061177, 0.0227238449892691845833, 7.7454501427834140764e-4,
    2.05319162663775882187, 1.6763848301838038494, 0.68976733498510000455, 0.14810397642748007459,
    0.0151986665636164571966, 5.475938084995344946e-4, 1.05075007164441684324e-9,
)
_FAR_TAIL = (
    6.6579046435011037772, 5.4637849111641143699, 1.7848265399172913358, 0.29656057182850489123,
    0.026532189526576123093, 0.0012426609473880784386, 2.71155556874348757815e-5, 2.01033439929228813265e-7,
    0.59983220655588793769, 0.13692988092273580531, 0.0148753612908506148525, 7.868691311456132591e-4,
    1.8463183175100546818e-5, 1.4215117583164458887e-7, 2.04426310338993978564e-15,
)
# fmt: on
_CHUNK = 1024


@inline
def _rational(r: float, c: tuple[float, ...]) -> float:
    top = c[0] + r * (c[1] + r * (c[2] + r * (c[3] + r * (c[4] + r * (c[5] + r * (c[6] + r * c[7]))))))
    bottom = c[8] + r * (c[9] + r * (c[10] + r * (c[11] + r * (c[12] + r * (c[13] + r * c[14])))))
    return top / (1.0 + r * bottom)


@kernel("void(f8[::1], u2[::1], f8[::1], f8[::1])")
def _quantiles(values: Floats, places: Floats, tails: Floats, results: Floats) -> None:
    # The 15% of values in the tails are packed together so that both formulas run as vector loops.
    for start in range(0, values.size, _CHUNK):
        chunk = values[start : start + _CHUNK]
        found = np.uint64(0)
        for i in range(chunk.size):
            places[found] = i
            tails[found] = chunk[i]
            found += np.uint64(abs(chunk[i] - 0.5) > 0.425)
        for i in range(chunk.size):
            q = chunk[i] - 0.5
            chunk[i] = q * _rational(0.180625 - q * q, _CENTRE)
        for i in range(found):
            r = np.sqrt(-log(min(tails[i], 1.0 - tails[i])))
            results[i] = -r if r > 5.0 else _rational(r - 1.6, _TAIL)
        for i in range(found):
            z = results[i]
            if z < 0.0:
                z = _rational(-z - 5.0, _FAR_TAIL) if z > -np.inf else np.inf
            chunk[places[i]] = np.copysign(z, tails[i] - 0.5)


def normal_quantiles(values: Floats) -> None:
    size = min(values.size, _CHUNK)
    _quantiles(values, np.empty(size, np.uint16), np.empty(size), np.empty(size))
