"""Runs a sampler on a source, in constant memory, and finds where the draw ends."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np

from variated.errors import InvalidInput, Unavailable
from variated.fields import MAX_SAFE_INTEGER
from variated.generators import Source
from variated.kernels.arrays import Floats
from variated.methods.sampler import BLOCK, Fixed, Hits, Sampler, Varying

Cancelled = Callable[[], bool]
KEPT_VALUES = 2**19
"""A first pass keeps up to this many values, to spare the second."""
_PATIENCE = 64
"""A sound generator goes this many times the mean without a variate about once in e^64."""
_LONGEST_SCAN = 2**25
"""A period up to this long is searched whole in under a second."""


def never() -> bool:
    return False


def stop_if(cancelled: Cancelled) -> None:
    if cancelled():
        raise Unavailable("The request was cancelled before it was ready. Send it again.")


class Budget(NamedTuple):
    """What one draw may spend."""

    uniforms: int
    cancelled: Cancelled = never
    block: int = BLOCK
    kept_values: int = KEPT_VALUES


class Draw(NamedTuple):
    next_offset: int
    blocks: Callable[[], Iterator[Floats]]
    """Starts afresh at each call. A block is empty when its uniforms completed no variate."""
    drops_partner: bool = False
    """Whether the last uniforms gave one more variate than was wanted, as a Box–Muller pair can."""


def check_cost(expected: float, limit: int) -> None:
    if expected > limit:
        amount = f"about {expected:.3g}" if expected < 1e300 else "practically endless"
        raise InvalidInput(
            f"This request needs {amount} uniforms and the limit is {limit:,}. "
            "Lower count, or use inversion, which takes one uniform a variate.",
            "/count",
        )


def expected_uniforms(sampler: Sampler, count: int) -> float:
    return count * sampler.uniforms if count else 0.0


def offset_after(source: Source, used: int) -> int:
    if source.offset + used > MAX_SAFE_INTEGER:
        problem = (
            f"The draw would end past offset {MAX_SAFE_INTEGER}. Lower offset, or use another substream."
        )
        raise InvalidInput(problem, "/offset")
    return source.offset + used


def draw(sampler: Sampler, source: Source, count: int, budget: Budget) -> Draw:
    check_cost(expected_uniforms(sampler, count), budget.uniforms)
    if isinstance(sampler, Fixed):
        end = offset_after(source, sampler.used_by(count))
        return Draw(end, lambda: _fixed(sampler, source, count, budget), count % sampler.group > 0)
    kept: list[Floats] = []
    used, drops_partner = 0, False
    for values, used, drops_partner in _varying(sampler, source, count, budget):  # noqa: B007
        stop_if(budget.cancelled)
        if values.size and count <= budget.kept_values:
            kept.append(values.copy())

    def blocks() -> Iterator[Floats]:
        if count <= budget.kept_values:
            return (values.copy() for values in kept)
        return (values for values, _, _ in _varying(sampler, source, count, budget))

    return Draw(offset_after(source, used), blocks, drops_partner)


def _fixed(sampler: Fixed, source: Source, count: int, budget: Budget) -> Iterator[Floats]:
    transform, read = sampler.start(), source.open(sampler.keeps_zero)
    total = sampler.used_by(count) or count
    for first in range(0, total, budget.block):
        values = transform(read(min(budget.block, total - first)))
        yield values if values.size <= count else values[:count]
        count -= values.size


def _varying(
    sampler: Varying, source: Source, count: int, budget: Budget
) -> Iterator[tuple[Floats, int, bool]]:
    """Blocks of variates, each with the uniforms used up to the latest, and whether its partner is left."""
    search, read = sampler.start(), source.open(sampler.keeps_zero)
    watch = Watch(sampler, source, budget.uniforms)
    fed = used = 0
    while count:
        size = feed_size(sampler, count, budget.block)
        hits = search(read(size))
        values, ends = wanted(hits, count)
        drops_partner = hits.ends.size > count and bool(hits.ends[count] == ends[-1])
        if values.size:
            used, count = fed + int(ends[-1]), count - values.size
        fed += size
        watch.check(fed if count else used, fed - used if count else 0)
        yield values, used, drops_partner


def feed_size(sampler: Varying, count: int, block: int) -> int:
    """An even number of uniforms that is likely to finish `count` variates, or else fills a block."""
    return 2 * int(min(max(block / sampler.cost, 64), 1.1 * count * sampler.uniforms + 64) / 2)


def wanted(hits: Hits, count: int) -> Hits:
    values = hits.values[:count]
    if np.isnan(values).any():
        problem = (
            "A trial showed f > bound·q, so the variates would be wrong. Raise bound, or widen the proposal."
        )
        raise InvalidInput(problem, "/bound")
    return Hits(values, hits.ends[:count])


class Watch:
    """Ends a search that has passed the limit, or that has plainly stopped finding variates."""

    def __init__(self, sampler: Varying, source: Source, limit: int) -> None:
        self._limit = limit
        self._hopeless = False
        self._patience = _PATIENCE * max(sampler.uniforms, sampler.longest_trial) + 2**12
        if (distinct := source.all_seen_after()) is not None:
            # Trials can begin at only so many places, and after that many they repeat.
            self._patience = min(self._patience, max(2 * distinct * sampler.longest_trial, 2**12))
            self._hopeless = _LONGEST_SCAN < distinct < sampler.uniforms

    def check(self, used: int, since_last: int) -> None:
        if self._hopeless:
            raise InvalidInput(
                "One variate takes more uniforms on average than the generator's period holds. "
                "Use inversion, or the philox generator.",
                "/method",
            )
        if since_last > self._patience:
            raise InvalidInput(
                f"{since_last:,} uniforms in a row gave no variate: the generator's period is too short, "
                "or the method cannot reach these values. Use inversion, or the philox generator.",
                "/method",
            )
        if used > self._limit:
            problem = f"The draw passed the limit of {self._limit:,} uniforms. Lower count, or use inversion."
            raise InvalidInput(problem, "/count")
