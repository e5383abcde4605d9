"""The textbook ways to a normal variate: `box_muller`, `power_approximation` and exponential rejection."""

from dataclasses import replace

import numpy as np

from variated.distributions import Distribution, Resolved
from variated.distributions.continuous.lognormal import Lognormal
from variated.distributions.continuous.normal import Normal
from variated.kernels import portable
from variated.kernels.arrays import Floats, Integers, floats
from variated.kernels.compiler import kernel
from variated.methods.sampler import (
    Fixed,
    Hits,
    Search,
    Transform,
    Varying,
    extreme_uniforms,
    pairs,
    pointwise,
    room_for_hits,
)

_MEAN_TRIALS = 1.3154892469589139  # √(2e/π)


def from_standard(spec: Distribution) -> Transform | None:
    """The map from a standard normal to a normal or lognormal law."""
    if isinstance(spec, Normal):
        return lambda z: spec.mean + spec.sd * z
    if isinstance(spec, Lognormal):
        mu, sigma = spec.log_parameters
        return lambda z: portable.exp(mu + sigma * z)
    return None


def box_muller(resolved: Resolved) -> Fixed | None:
    scaled = from_standard(resolved.spec)
    if scaled is None:
        return None

    def transform(uniforms: Floats) -> Floats:
        first, turns = pairs(uniforms)
        radius = _radius(first)
        np.multiply(radius, portable.cos_turns(turns), out=uniforms[0::2])
        np.multiply(radius, portable.sin_turns(turns), out=uniforms[1::2])
        return scaled(uniforms)

    def extremes() -> Floats:
        return scaled(_radius(extreme_uniforms())[0] * floats([-1, 1]))

    return Fixed(start=lambda: transform, width=2, group=2, extremes=extremes)


def without_first(sampler: Varying) -> Varying:
    """Resumes inside a Box–Muller pair, whose first variate an earlier draw has taken."""

    def start() -> Search:
        search, pending = sampler.start(), 1

        def rest(uniforms: Floats) -> Hits:
            nonlocal pending
            values, ends = search(uniforms)
            dropped = min(pending, values.size)
            pending -= dropped
            return Hits(values[dropped:], ends[dropped:])

        return rest

    return replace(sampler, start=start, settings={**sampler.settings, "skip": 1})


def _radius(uniforms: Floats) -> Floats:
    return np.sqrt(-2 * portable.log(uniforms))


def power_approximation(resolved: Resolved) -> Fixed | None:
    spec = resolved.spec
    if not isinstance(spec, Normal):
        return None

    def transform(u: Floats) -> Floats:
        return spec.mean + spec.sd * ((portable.power(u, 0.135) - portable.power(1 - u, 0.135)) / 0.1975)

    return pointwise(transform, exact=False)


@kernel("i8(f8[::1], f8[::1], f8[::1], f8[::1], f8[::1], i8[::1])")
def _accept_and_sign(
    uniforms: Floats, sizes: Floats, chances: Floats, carried: Floats, values: Floats, ends: Integers
) -> int:
    """`sizes` and `chances` say what each uniform would propose, were it the first of a trial."""
    step, size, chance = int(carried[0]), carried[1], carried[2]
    made = 0
    for index in range(uniforms.size):
        if step == 0:
            step, size, chance = 1, sizes[index], chances[index]
        elif step == 1:
            step = 2 if uniforms[index] < chance else 0
        else:
            values[made], ends[made] = -size if uniforms[index] < 0.5 else size, index + 1
            step, made = 0, made + 1
    carried[0], carried[1], carried[2] = step, size, chance
    return made


def exponential_rejection(spec: Normal) -> Varying:
    def start() -> Search:
        carried = np.zeros(3)

        def search(uniforms: Floats) -> Hits:
            values, ends = room_for_hits(uniforms)
            sizes = portable.standard_exponential(uniforms)
            chances = portable.exp(-0.5 * np.square(sizes - 1))
            made = _accept_and_sign(uniforms, sizes, chances, carried, values, ends)
            return Hits(spec.mean + spec.sd * values[:made], ends[:made])

        return search

    # Beyond 9.7 the chance of acceptance is below the smallest uniform.
    return Varying(
        start=start,
        uniforms=2 * _MEAN_TRIALS + 1,
        longest_trial=3,
        extremes=lambda: spec.mean + spec.sd * floats([-9.7, 9.7]),
    )
