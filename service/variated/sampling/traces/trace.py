"""From a trace's recipe to its rows, its columns, and the recipe that continues it."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from variated.errors import InvalidInput
from variated.fields import MAX_SAFE_INTEGER, shown
from variated.kernels import portable
from variated.kernels.arrays import Floats
from variated.limits import DEFAULT_LIMITS, Limits
from variated.methods.draw import Budget, Cancelled, check_cost, expected_uniforms, never, stop_if
from variated.sampling.recipe import check_count
from variated.sampling.traces.copula import correlated
from variated.sampling.traces.layouts import Layout, Strips, interleaved, separate
from variated.sampling.traces.recipe import PreparedColumn, TraceRecipe, lanes_of
from variated.sampling.warnings import draw_warnings


@dataclass(slots=True)
class Trace:
    """A trace that has passed every check. Its values are made as `rows` or `column` is read."""

    recipe: dict[str, Any]
    next: dict[str, Any]
    count: int
    warnings: list[str]
    _lanes: list[PreparedColumn]
    _layout: Layout

    @property
    def seed(self) -> int | None:
        return self.recipe.get("seed")

    @property
    def names(self) -> list[str]:
        return [lane.column.name for lane in self._lanes]

    @property
    def integer(self) -> list[bool]:
        return [_is_whole(lane) for lane in self._lanes]

    @property
    def next_offset(self) -> int | None:
        """None if the columns end at different offsets."""
        first, *others = set(self._layout.next_offsets)
        return None if others else first

    def rows(self) -> Iterator[Floats]:
        """Blocks of shape (rows, columns). Some may be empty."""
        for strip in _summed(self._lanes, self._layout, range(len(self._lanes))):
            yield np.stack(strip, axis=1)

    def column(self, index: int) -> Iterator[Floats]:
        for (values,) in _summed(self._lanes, self._layout, [index]):
            yield values


def plan_trace(recipe: TraceRecipe, limits: Limits = DEFAULT_LIMITS, cancelled: Cancelled = never) -> Trace:
    count, budget = recipe.count, Budget(limits.max_uniforms, cancelled)
    check_count(count * len(recipe.columns), limits)
    source, address = recipe.locate(recipe.antithetic)
    lanes = lanes_of(recipe, source, limits)
    check_cost(sum(expected_uniforms(lane.sampler, count) for lane in lanes), limits.max_uniforms)
    if recipe.correlation is not None:
        layout = correlated(lanes, recipe.correlation, count, recipe.interleave, budget)
    else:
        layout = (interleaved if recipe.interleave else separate)(lanes, count, budget)
    if not recipe.interleave:
        del address["stream"]
    complete = {
        "columns": [lane.to_json(with_stream=not recipe.interleave) for lane in lanes],
        "count": count,
        **address,
        "interleave": recipe.interleave,
        **({} if recipe.correlation is None else {"correlation": recipe.correlation}),
        "antithetic": recipe.antithetic,
        "revision": recipe.revision,
    }
    following = _continuation(complete, layout.next_offsets, _final_sums(lanes, layout, cancelled))
    return Trace(complete, following, count, _warnings(lanes, layout, recipe.interleave), lanes, layout)


def _is_whole(lane: PreparedColumn) -> bool:
    return lane.resolved.law.integer and (lane.column.start or 0.0).is_integer()


def _summed(lanes: list[PreparedColumn], layout: Layout, columns: Sequence[int]) -> Strips:
    chosen = [lanes[index].column for index in columns]
    sums = {place: column.start or 0.0 for place, column in enumerate(chosen) if column.cumulative}
    for strip in layout.strips(columns):
        if strip[0].size:
            for place in sums:
                strip[place] = portable.running_total(strip[place], sums[place])
                sums[place] = float(strip[place][-1])
        yield strip


def _final_sums(lanes: list[PreparedColumn], layout: Layout, cancelled: Cancelled) -> dict[int, float]:
    """A first pass over the cumulative columns, so that an overflow is refused before the reply begins."""
    sums = {index: lane.column.start or 0.0 for index, lane in enumerate(lanes) if lane.column.cumulative}
    for strip in _summed(lanes, layout, list(sums)) if sums else ():
        stop_if(cancelled)
        for index, values in zip(sums, strip if strip[0].size else (), strict=False):
            whole = _is_whole(lanes[index])
            if not (abs(values).max() <= MAX_SAFE_INTEGER if whole else np.isfinite(values[-1])):
                raise InvalidInput(
                    f"The running sum passes {'2^53' if whole else 'the largest double'}. "
                    "Lower count, or truncate the law with upper.",
                    f"/columns/{index}/cumulative",
                )
            sums[index] = float(values[-1])
    return sums


def _continuation(recipe: dict[str, Any], next_offsets: list[int], sums: dict[int, float]) -> dict[str, Any]:
    offset = min(next_offsets)
    columns = [{key: value for key, value in each.items() if key != "offset"} for each in recipe["columns"]]
    for index, column in enumerate(columns):
        if next_offsets[index] != offset:
            column["offset"] = next_offsets[index]
        if index in sums:
            column["start"] = sums[index]
    return recipe | {"columns": columns, "offset": offset}


def _warnings(lanes: list[PreparedColumn], layout: Layout, interleave: bool) -> list[str]:
    found = lanes[0].source.warnings(layout.next_offsets[0]) if interleave else []
    for lane, next_offset in zip(lanes, layout.next_offsets, strict=True):
        own = draw_warnings(lane.resolved, lane.method, lane.sampler, lane.source)
        if not interleave:
            own += lane.source.warnings(next_offset)
        found += [f"Column {shown(lane.column.name)}: {warning}" for warning in own]
    return found
