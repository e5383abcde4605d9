"""`convolution`: a variate is the sum of so many terms, each from one uniform, added in order."""

from collections.abc import Callable

import numpy as np

from variated.distributions import Resolved, resolve
from variated.distributions.continuous.chi_square import ChiSquare
from variated.distributions.continuous.erlang import Erlang
from variated.distributions.continuous.hypoexponential import Hypoexponential
from variated.distributions.discrete.binomial import Binomial
from variated.distributions.discrete.geometric import Geometric
from variated.distributions.discrete.pascal import Pascal
from variated.errors import located
from variated.fields import parse
from variated.kernels import portable
from variated.kernels.arrays import Floats, floats
from variated.kernels.compiler import kernel
from variated.methods.sampler import BLOCK, Fixed, Transform, extreme_uniforms


@kernel("f8(f8[::1], i8, i8, f8, f8[::1])")
def _add_groups(terms: Floats, width: int, position: int, running: float, sums: Floats) -> float:
    made = 0
    for term in terms:
        running += term
        position += 1
        if position == width:
            sums[made] = running
            made, position, running = made + 1, 0, 0.0
    return running


class Adder:
    """Sums every `width` terms, across blocks. `position` counts the terms of the unfinished sum."""

    def __init__(self, width: int) -> None:
        self._width, self._running = width, 0.0
        self.position = 0

    def add(self, terms: Floats) -> Floats:
        finished, position = divmod(self.position + terms.size, self._width)
        sums = np.empty(finished)
        self._running = _add_groups(terms, self._width, self.position, self._running, sums)
        self.position = position
        return sums


def convolution(resolved: Resolved) -> Fixed | None:
    match spec := resolved.spec:
        case Erlang():
            scale = spec.stage_scale
            return _sum(spec.k, lambda: lambda u: portable.standard_exponential(u) * scale)
        case Hypoexponential():
            return _stages(floats(spec.rates))
        case Binomial():
            failure = 1 - spec.p
            return _sum(spec.n, lambda: lambda u: (u >= failure).astype(np.float64))
        case Pascal():
            return _sum(spec.n, lambda: _geometric_of(spec))
        case ChiSquare() if spec.df.is_integer():
            return sum_of_squares(int(spec.df), portable.normal_quantile)
    return None


def sum_of_squares(df: int, normal: Transform, exact: bool = True) -> Fixed:
    return _sum(df, lambda: lambda u: np.square(normal(u)), monotone=False, exact=exact)


def _sum(
    width: int, set_up_term: Callable[[], Transform], monotone: bool = True, exact: bool = True
) -> Fixed:
    if width == 0:
        return Fixed(start=lambda: np.zeros_like, width=0, monotone=True)

    def start() -> Transform:
        term, adder = set_up_term(), Adder(width)
        return lambda uniforms: adder.add(term(uniforms))

    def extremes() -> Floats:
        return floats([0.0, set_up_term()(extreme_uniforms()).max() * float(width)])

    return Fixed(start=start, width=width, extremes=extremes, monotone=monotone, exact=exact)


def _stages(rates: Floats) -> Fixed:
    def start() -> Transform:
        repeated, adder = np.tile(rates, BLOCK // rates.size + 2), Adder(rates.size)
        return lambda u: adder.add(portable.standard_exponential(u) / repeated[adder.position :][: u.size])

    def extremes() -> Floats:
        return portable.standard_exponential(extreme_uniforms()) * portable.total(1 / rates)

    return Fixed(start=start, width=rates.size, extremes=extremes, monotone=True)


def _geometric_of(spec: Pascal) -> Transform:
    mean = None if spec.mean is None else spec.mean / spec.n
    parameters = {
        "name": "geometric",
        "p_continue": spec.p_continue,
        "p_success": spec.p_success,
        "mean": mean,
    }
    with located("/distribution"):
        return resolve(parse(Geometric, parameters)).inverter
