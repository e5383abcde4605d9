"""What follows every method: the shift, then truncation by drawing again."""

import math
from dataclasses import replace

import numpy as np

from variated.distributions import Resolved
from variated.errors import InvalidInput
from variated.fields import MAX_SAFE_INTEGER
from variated.kernels import portable
from variated.kernels.arrays import Floats
from variated.methods.sampler import Fixed, Hits, Sampler, Search, Stage, Transform, Varying


def finished(sampler: Sampler, resolved: Resolved) -> Sampler:
    if shift := _shift_due(sampler, resolved):
        sampler = _shifted(sampler, shift) if isinstance(sampler, Varying) else _shifted_fixed(sampler, shift)
    if resolved.truncation is None or sampler.stage is Stage.TRUNCATED or sampler.uniforms == 0:
        return sampler
    return _truncated(sampler.varying(), resolved, portable.exp(resolved.truncation.log_mass))


def _shift_due(sampler: Sampler, resolved: Resolved) -> float:
    return (resolved.spec.shift or 0.0) if sampler.stage is Stage.PLAIN else 0.0


def check_reach(sampler: Sampler, resolved: Resolved) -> None:
    """Refuse a sampler that could overflow, or that can never land within the truncation."""
    if sampler.extremes is None:
        return
    with np.errstate(all="ignore"):
        extremes = sampler.extremes() + _shift_due(sampler, resolved)
    low, high = float(extremes.min()), float(extremes.max())
    law = resolved.law
    if resolved.truncation is not None:
        if high < law.low or low > law.high:
            raise InvalidInput(
                f"This method gives values only from {low!r} to {high!r}, which the truncation leaves out. "
                "Use inversion.",
                "/method",
            )
        low, high = max(low, law.low), min(high, law.high)
    largest = MAX_SAFE_INTEGER + 1 if law.integer else np.finfo(np.float64).max
    if not -largest <= low <= high <= largest:
        raise InvalidInput(
            f"Variates by this method could pass {'2^53' if law.integer else 'the largest double'}. "
            "Truncate the law with upper (and lower), or use smaller parameters.",
            "/distribution/upper",
        )


def _shifted_fixed(sampler: Fixed, shift: float) -> Fixed:
    def start() -> Transform:
        transform = sampler.start()
        return lambda uniforms: transform(uniforms) + shift

    return replace(sampler, start=start)


def _shifted(sampler: Varying, shift: float) -> Varying:
    def start() -> Search:
        search = sampler.start()

        def moved(uniforms: Floats) -> Hits:
            values, ends = search(uniforms)
            return Hits(values + shift, ends)

        return moved

    return replace(sampler, start=start)


def _truncated(sampler: Varying, resolved: Resolved, mass: float) -> Varying:
    low, high = resolved.law.low, resolved.law.high

    def start() -> Search:
        search = sampler.start()

        def within(uniforms: Floats) -> Hits:
            # A value that overflows is beyond the bounds, and is dropped like any other.
            with np.errstate(over="ignore"):
                values, ends = search(uniforms)
            kept = np.flatnonzero((values >= low) & (values <= high))
            return Hits(values[kept], ends[kept])

        return within

    return replace(
        sampler, start=start, uniforms=sampler.uniforms / mass if mass else math.inf, stage=Stage.TRUNCATED
    )
