"""From a recipe for vectors to their rows and columns."""

from collections.abc import Iterator

from variated.errors import located
from variated.kernels.arrays import Floats
from variated.limits import DEFAULT_LIMITS, Limits
from variated.methods import BLOCK
from variated.methods.draw import Cancelled, check_cost, never, offset_after
from variated.sampling.recipe import check_count
from variated.sampling.table import ColumnsFromRows, Trace
from variated.sampling.vectors.recipe import VectorRecipe
from variated.sampling.warnings import stream_name_warnings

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
        column=ColumnsFromRows(rows, count),
    )
