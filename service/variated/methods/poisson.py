"""The textbook ways to a Poisson variate: `arrivals`, `product` and `normal_approximation`."""

import math

import numpy as np

from variated.distributions import Resolved
from variated.distributions.discrete.poisson import Poisson
from variated.kernels import portable
from variated.kernels.arrays import Floats, Integers
from variated.kernels.compiler import kernel
from variated.methods.sampler import Fixed, Hits, Search, Transform, Varying, pointwise, room_for_hits


@kernel("i8(f8[::1], f8, f8[::1], f8[::1], i8[::1])")
def _count_short_of(terms: Floats, level: float, carried: Floats, values: Floats, ends: Integers) -> int:
    running, added = carried[0], carried[1]
    made = 0
    for index in range(terms.size):
        running += terms[index]
        if running >= level:
            values[made], ends[made] = added, index + 1
            made, running, added = made + 1, 0.0, 0.0
        else:
            added += 1
    carried[0], carried[1] = running, added
    return made


def arrivals(resolved: Resolved) -> Varying | None:
    spec = resolved.spec
    return _counting(spec, portable.standard_exponential, spec.mean) if isinstance(spec, Poisson) else None


def product(resolved: Resolved) -> Varying | None:
    """In logarithms, which cannot underflow: the product is below e^−mean once Σ −ln u is above the mean."""
    spec = resolved.spec
    if not isinstance(spec, Poisson):
        return None
    return _counting(spec, lambda u: -portable.log(u), math.nextafter(spec.mean, math.inf))


def _counting(spec: Poisson, term: Transform, level: float) -> Varying:
    def start() -> Search:
        carried = np.zeros(2)

        def search(uniforms: Floats) -> Hits:
            values, ends = room_for_hits(uniforms)
            made = _count_short_of(term(uniforms), level, carried, values, ends)
            return Hits(values[:made].copy(), ends[:made])

        return search

    longest = spec.mean + 10 * math.sqrt(spec.mean) + 30
    return Varying(start=start, uniforms=spec.mean + 1, longest_trial=longest)


def normal_approximation(resolved: Resolved) -> Fixed | None:
    spec = resolved.spec
    if not isinstance(spec, Poisson):
        return None

    def transform(uniforms: Floats) -> Floats:
        rounded = np.ceil(spec.mean + math.sqrt(spec.mean) * portable.normal_quantile(uniforms) - 0.5)
        return np.where(rounded > 0, rounded, 0.0)

    return pointwise(transform, exact=False)
