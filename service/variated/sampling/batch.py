"""From a recipe to blocks of variates."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import KW_ONLY, dataclass
from typing import Any

from variated.distributions import is_ready
from variated.kernels.arrays import Floats
from variated.limits import DEFAULT_LIMITS, Limits
from variated.methods import BLOCK, Fixed
from variated.methods.draw import Budget, Cancelled, draw, never
from variated.sampling.recipe import Recipe, check_count
from variated.sampling.warnings import PARTNER_WARNING, draw_warnings, stream_name_warnings

_QUICK_COUNT = 2048
# Values that take nanoseconds go in larger blocks, or handing each block to its sender would cost as much.
_BULK_COUNT, _BULK_BLOCK = 2**21, 2**17


@dataclass(slots=True)
class Batch:
    """A draw that has passed every check and knows its end. Its values are made as `blocks` is read."""

    recipe: dict[str, Any]
    count: int
    next_offset: int
    warnings: list[str]
    integer: bool
    fixed_cost: bool
    """Whether the number of uniforms used is the same at every offset."""
    blocks: Callable[[], Iterator[Floats]]
    """Fresh contiguous arrays, each made in a bounded time. Some may be empty."""
    _: KW_ONLY
    labels: Sequence[str] | None = None
    """The text of each value 0, 1, 2…, if the values stand for texts."""
    drops_partner: bool = False
    """Whether it ends on the first variate of a Box–Muller pair."""

    @property
    def seed(self) -> int | None:
        return self.recipe.get("seed")


def plan(recipe: Recipe, limits: Limits = DEFAULT_LIMITS, cancelled: Cancelled = never) -> Batch:
    """Do every check and set-up, and find the end. `cancelled` is polled during a first pass."""
    count = recipe.count
    check_count(count, limits)
    source, address = recipe.locate(recipe.antithetic)
    resolved, sampler = recipe.prepare(recipe.method, limits, recipe.revision)
    in_bulk = count >= _BULK_COUNT and recipe.method == "inversion" and resolved.is_ready
    budget = Budget(limits.max_uniforms, cancelled, _BULK_BLOCK if in_bulk else BLOCK)
    next_offset, blocks, drops_partner = draw(sampler, source, count, budget)
    complete = {
        "distribution": recipe.distribution.to_json(),
        "count": count,
        **address,
        "method": recipe.method,
        **sampler.settings,
        "antithetic": recipe.antithetic,
        "revision": recipe.reported_revision(sampler),
    }
    warnings = source.warnings(next_offset) + draw_warnings(resolved, recipe.method, sampler, source)
    warnings += stream_name_warnings(recipe.stream_name)
    if drops_partner:
        warnings.append(PARTNER_WARNING)
    return Batch(
        complete,
        count,
        next_offset,
        warnings,
        resolved.law.integer,
        isinstance(sampler, Fixed),
        blocks,
        labels=resolved.labels,
        drops_partner=drops_partner,
    )


def is_quick(recipe: Recipe) -> bool:
    """Whether planning and drawing take well under a millisecond."""
    return (
        recipe.count <= _QUICK_COUNT
        and recipe.method == "inversion"
        and recipe.lcg is None
        and is_ready(recipe.distribution)
    )
