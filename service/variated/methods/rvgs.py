"""`rvgs`: the algorithms of Park and Geyer's library (Leemis and Park, Discrete-Event Simulation)."""

from collections.abc import Callable, Sequence

import numpy as np

from variated.distributions import Resolved
from variated.distributions.continuous.chi_square import ChiSquare
from variated.distributions.continuous.student import Student
from variated.kernels import portable
from variated.kernels.arrays import Floats
from variated.methods.convolution import Adder, convolution, sum_of_squares
from variated.methods.inversion import inversion, redraw
from variated.methods.normal import from_standard
from variated.methods.poisson import arrivals
from variated.methods.sampler import Fixed, Sampler, Transform, pointwise

_P = (0.322232431088, 1.0, 0.342242088547, 0.0204231210245, 0.0000453642210148)
_Q = (0.099348462606, 0.588581570495, 0.531103462366, 0.103537752850, 0.00385607006340)
_LEAST_CHI_SQUARE = 1e-40
"""Below any square but 0 that the approximation gives, so it only stops a division by zero."""


def _inverted(resolved: Resolved) -> Sampler:
    return redraw(resolved) or inversion(resolved)


_BORROWED: dict[str, Callable[[Resolved], Sampler | None]] = {
    **dict.fromkeys(("bernoulli", "equilikely", "geometric", "uniform", "exponential"), _inverted),
    **dict.fromkeys(("binomial", "pascal", "erlang"), convolution),
    "poisson": arrivals,
}


def rvgs(resolved: Resolved) -> Sampler | None:
    spec = resolved.spec
    if spec.name in _BORROWED:
        return _BORROWED[spec.name](resolved)
    if (scaled := from_standard(spec)) is not None:
        return pointwise(lambda u: scaled(_odeh_evans(u)), exact=False)
    if isinstance(spec, ChiSquare) and spec.df.is_integer():
        return sum_of_squares(int(spec.df), _odeh_evans, exact=False)
    if isinstance(spec, Student) and spec.df.is_integer():
        return _student(int(spec.df))
    return None


def _odeh_evans(u: Floats) -> Floats:
    """Odeh and Evans's normal inverse (1974), good to 1.5 × 10^−8."""
    t = np.sqrt(-2 * portable.log(np.minimum(u, 1 - u)))
    z: Floats = t - _polynomial(_P, t) / _polynomial(_Q, t)
    z *= np.copysign(1.0, u - 0.5)
    return z


def _polynomial(coefficients: Sequence[float], t: Floats) -> Floats:
    value = np.full_like(t, coefficients[-1])
    for coefficient in coefficients[-2::-1]:
        value *= t
        value += coefficient
    return value


def _student(df: int) -> Fixed:
    width = df + 1

    def start() -> Transform:
        adder, waiting = Adder(width), np.empty(0)

        def transform(uniforms: Floats) -> Floats:
            nonlocal waiting
            normals = _odeh_evans(uniforms)
            firsts = normals[-adder.position % width :: width]
            numerators = np.concatenate([waiting, firsts])
            firsts[:] = 0.0
            chi_squares = np.maximum(adder.add(np.square(normals)), _LEAST_CHI_SQUARE)
            waiting = numerators[chi_squares.size :]
            ratios: Floats = numerators[: chi_squares.size] / np.sqrt(chi_squares / df)
            return ratios

        return transform

    return Fixed(start=start, width=width, exact=False)
