"""`composition`: the first uniform picks a branch, and the following ones draw from it."""

import functools
from collections.abc import Sized

import numpy as np

from variated.distributions import Resolved
from variated.distributions.continuous.hyper_erlang import HyperErlang
from variated.distributions.continuous.hyperexponential import Hyperexponential
from variated.distributions.mixture import Mixture
from variated.distributions.model import checked_weights
from variated.errors import located
from variated.kernels import portable
from variated.kernels.arrays import Floats, Integers, floats
from variated.kernels.compiler import kernel
from variated.kernels.masses import from_weights
from variated.methods.sampler import (
    Fixed,
    Hits,
    Sampler,
    Search,
    Transform,
    Varying,
    extreme_uniforms,
    pairs,
    room_for_hits,
)


def composition(resolved: Resolved) -> Sampler | None:
    match spec := resolved.spec:
        case Hyperexponential():
            return _hyperexponential(spec)
        case HyperErlang():
            return _hyper_erlang(spec)
        case Mixture():
            return _mixture(spec, resolved.parts)
    return None


def _branches(weights: list[float] | None, branches: Sized) -> tuple[Integers, Floats]:
    """The branches that can be picked, and their cumulative weights, which end in exactly 1."""
    given = checked_weights(weights, branches, "branch")
    possible = np.flatnonzero(given)
    return possible, from_weights(given[possible]).below[1:]


def _hyperexponential(spec: Hyperexponential) -> Fixed:
    possible, cumulative = _branches(spec.weights, spec.rates)
    rates = floats(spec.rates)[possible]

    def transform(uniforms: Floats) -> Floats:
        picks, draws = pairs(uniforms)
        return portable.standard_exponential(draws) / rates[cumulative.searchsorted(picks, "right")]

    def extremes() -> Floats:
        return portable.standard_exponential(extreme_uniforms()) / floats([rates.max(), rates.min()])

    return Fixed(start=lambda: transform, width=2, extremes=extremes)


@kernel("i8(f8[::1], f8[::1], f8[:, ::1], f8[::1], f8[::1], i8[::1])")
def _pick_and_add(
    uniforms: Floats, exponentials: Floats, branches: Floats, carried: Floats, values: Floats, ends: Integers
) -> int:
    """The rows of `branches` are the cumulative weights, the stages and the rates."""
    stages_left, rate, running = carried[0], carried[1], carried[2]
    made = 0
    for index in range(uniforms.size):
        if stages_left == 0:
            low, high = 0, branches.shape[1] - 1
            while low < high:
                middle = (low + high) // 2
                low, high = (low, middle) if uniforms[index] < branches[0, middle] else (middle + 1, high)
            stages_left, rate, running = branches[1, low], branches[2, low], 0.0
            continue
        running += exponentials[index] / rate
        stages_left -= 1
        if stages_left == 0:
            values[made], ends[made] = running, index + 1
            made += 1
    carried[0], carried[1], carried[2] = stages_left, rate, running
    return made


def _hyper_erlang(spec: HyperErlang) -> Varying:
    possible, cumulative = _branches(spec.weights, spec.rates)
    stages, rates = floats(spec.stages)[possible], floats(spec.rates)[possible]
    branches = np.stack([cumulative, stages, rates])

    def start() -> Search:
        carried = np.zeros(3)

        def search(uniforms: Floats) -> Hits:
            values, ends = room_for_hits(uniforms)
            exponentials = portable.standard_exponential(uniforms)
            made = _pick_and_add(uniforms, exponentials, branches, carried, values, ends)
            return Hits(values[:made], ends[:made])

        return search

    return Varying(
        start=start,
        uniforms=1 + portable.total(np.diff(cumulative, prepend=0.0) * stages),
        longest_trial=1 + stages.max(),
        extremes=lambda: portable.standard_exponential(extreme_uniforms()) * [0.0, (stages / rates).max()],
    )


def _mixture(spec: Mixture, parts: list[Resolved]) -> Fixed:
    possible, cumulative = _branches(spec.weights, spec.components)

    @functools.cache
    def inverters() -> list[Transform]:
        built: list[Transform] = []
        for index in possible:
            with located(f"/distribution/components/{index}"):
                built.append(parts[index].inverter)
        return built

    def transform(uniforms: Floats) -> Floats:
        picks, draws = pairs(uniforms)
        # The narrowest type lets NumPy sort by radix.
        branches = cumulative.searchsorted(picks, "right").astype(np.min_scalar_type(possible.size))
        order, sizes = branches.argsort(kind="stable"), np.bincount(branches)
        stops = sizes.cumsum()
        for branch in np.flatnonzero(sizes):
            members = order[stops[branch] - sizes[branch] : stops[branch]]
            draws[members] = inverters()[branch](draws[members])
        return draws

    def extremes() -> Floats:
        return np.concatenate([invert(extreme_uniforms()) for invert in inverters()])

    return Fixed(start=lambda: transform, width=2, extremes=extremes)
