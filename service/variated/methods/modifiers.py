"""What follows every method: the shift, truncation by drawing again, rounding and clamps."""

import math
from dataclasses import replace

import numpy as np

from variated.distributions import Resolved
from variated.errors import InvalidInput
from variated.fields import MAX_SAFE_INTEGER
from variated.kernels import portable
from variated.kernels.arrays import Floats, floats
from variated.laws.law import quietly
from variated.methods.sampler import Fixed, Hits, Sampler, Search, Stage, Transform, Varying


def finished(sampler: Sampler, resolved: Resolved) -> Sampler:
    if sampler.stage is Stage.FINAL:
        return sampler
    if shift := _shift_due(sampler, resolved):
        sampler = _mapped(sampler, lambda values: values + shift)
    if resolved.truncation is not None and sampler.stage is not Stage.TRUNCATED and sampler.uniforms != 0:
        sampler = _truncated(sampler.varying(), resolved, portable.exp(resolved.truncation.log_mass))
    if resolved.law is not resolved.cut:
        sampler = _mapped(sampler, lambda values: resolved.finish(np.ascontiguousarray(values)))
    return sampler


def _shift_due(sampler: Sampler, resolved: Resolved) -> float:
    return (resolved.spec.shift or 0.0) if sampler.stage is Stage.PLAIN else 0.0


def check_reach(sampler: Sampler, resolved: Resolved) -> None:
    """Refuse a sampler that could overflow, or that can never land within the truncation."""
    if sampler.extremes is None:
        return
    with np.errstate(all="ignore"):
        extremes = sampler.extremes() + _shift_due(sampler, resolved)
    low, high = float(extremes.min()), float(extremes.max())
    law = resolved.cut
    if resolved.truncation is not None and sampler.stage is not Stage.FINAL:
        if high < law.low or low > law.high:
            raise InvalidInput(
                f"This method gives values only from {low!r} to {high!r}, which the truncation leaves out. "
                "Use inversion.",
                "/method",
            )
        low, high = max(low, law.low), min(high, law.high)
    law = resolved.law
    low, high = resolved.finish(floats([low, high])).tolist()
    largest = MAX_SAFE_INTEGER + 1 if law.integer else np.finfo(np.float64).max
    if not -largest <= low <= high <= largest:
        raise InvalidInput(
            f"Variates by this method could pass {'2^53' if law.integer else 'the largest double'}. "
            "Truncate the distribution with upper (and lower), or use smaller parameters.",
            "/distribution/upper",
        )


def _mapped(sampler: Sampler, change: Transform) -> Sampler:
    """A value that overflows here was refused by `check_reach`, or is about to be clamped or dropped."""
    if isinstance(sampler, Fixed):
        start_transform = sampler.start

        def transform_and_change() -> Transform:
            transform = start_transform()
            return quietly(lambda uniforms: change(transform(uniforms)))

        return replace(sampler, start=transform_and_change)
    start_search = sampler.start

    def search_and_change() -> Search:
        search = start_search()

        @quietly
        def changed(uniforms: Floats) -> Hits:
            values, ends = search(uniforms)
            return Hits(change(values), ends)

        return changed

    return replace(sampler, start=search_and_change)


def _truncated(sampler: Varying, resolved: Resolved, mass: float) -> Varying:
    low, high = resolved.cut.low, resolved.cut.high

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
