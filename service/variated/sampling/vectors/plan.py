"""From a recipe for vectors to their rows and columns."""

from collections.abc import Callable, Iterator

import numpy as np

from variated.errors import located
from variated.kernels.arrays import Floats
from variated.limits import DEFAULT_LIMITS, Limits
from variated.methods import BLOCK
from variated.methods.draw import Cancelled, check_cost, never, offset_after
from variated.sampling.recipe import check_count
from variated.sampling.table import Trace
from variated.sampling.vectors.recipe import VectorRecipe
from variated.sampling.warnings import stream_name_warnings

_HELD_VALUES = 2**21
_EVEN_SHARE = 1000
"""With this many uniforms to an item, one more or less moves its probability by at most 0.1%."""


def plan_vectors(
    recipe: VectorRecipe, limits: Limits = DEFAULT_LIMITS, cancelled: Cancelled = never
) -> Trace:
    count, width = recipe.count, recipe.vector.width
    check_count(count * width, limits)
    check_cost(count * width, limits.max_uniforms)
    source, address = recipe.locate(recipe.antithetic)
    next_offset = offset_after(source, count * width)
    with located("/vector"):
        sampler = recipe.vector.sampler()

    def rows() -> Iterator[Floats]:
        read, step = source.open(), max(BLOCK // width, 1)
        for first in range(0, count, step):
            yield sampler.transform(read(min(step, count - first) * width).reshape(-1, width))

    warnings = source.warnings(next_offset) + stream_name_warnings(recipe.stream_name)
    if sampler.choices > 1 and sampler.choices * _EVEN_SHARE > source.generator.resolution:
        warnings.append(
            f"There are more items than the generator's {source.generator.resolution} uniforms can pick "
            "evenly. Use philox."
        )
    complete = {
        "vector": recipe.vector.to_json(),
        "count": count,
        **address,
        "antithetic": recipe.antithetic,
        "revision": recipe.reported_revision(),
    }
    return Trace(
        recipe=complete,
        next=complete | {"offset": next_offset},
        count=count,
        next_offset=next_offset,
        warnings=warnings,
        names=[f"x{position}" for position in range(width)],
        integer=[sampler.integer] * width,
        labels=[None] * width,
        drops_partner=[False] * width,
        rows=rows,
        column=_Columns(rows, count),
    )


class _Columns:
    """Vectors are made row by row, so each pass over them keeps as many neighbouring columns as fit."""

    def __init__(self, rows: Callable[[], Iterator[Floats]], count: int) -> None:
        self._rows, self._count = rows, count
        self._first, self._held = 0, np.empty((0, count))

    def __call__(self, position: int) -> Iterator[Floats]:
        if not 0 < 2 * self._count <= _HELD_VALUES:
            yield from (block[:, position].copy() for block in self._rows())
            return
        if not 0 <= position - self._first < len(self._held):
            parts = []
            for block in self._rows():
                parts.append(block[:, position : position + _HELD_VALUES // self._count].T.copy())
                # The reader can stop between blocks.
                yield np.empty(0)
            self._first, self._held = position, np.concatenate(parts, axis=1)
        values = self._held[position - self._first]
        for first in range(0, self._count, BLOCK):
            yield values[first : first + BLOCK].copy()
