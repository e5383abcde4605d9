"""How a trace's columns take their uniforms: each from its own stream, or all from one, row by row."""

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from variated.errors import InvalidInput, located
from variated.kernels.arrays import Floats
from variated.methods import BLOCK, Fixed
from variated.methods.draw import Budget, Watch, draw, feed_size, offset_after, stop_if, wanted
from variated.sampling.traces.recipe import PreparedColumn

MOST_STEPPED_VALUES = 500_000
"""Interleaved columns whose uniforms vary in number have to be drawn one value at a time."""

Strips = Iterator[list[Floats]]
"""Runs of rows, each as one fresh array for every column asked for. A run may be empty."""


class Layout(NamedTuple):
    next_offsets: list[int]
    strips: Callable[[Sequence[int]], Strips]


def rows_at_once(width: int) -> int:
    """An even number, at which a strip stays small and the Python for each column is still repaid."""
    return max(2 * (BLOCK // width // 2), 512)


def separate(lanes: list[PreparedColumn], count: int, budget: Budget) -> Layout:
    share = budget._replace(block=rows_at_once(len(lanes)), kept_values=budget.kept_values // len(lanes))
    draws = []
    for index, lane in enumerate(lanes):
        with located(f"/columns/{index}"):
            draws.append(draw(lane.sampler, lane.source, count, share))
        share = share._replace(uniforms=share.uniforms - (draws[-1].next_offset - lane.source.offset))

    def strips(columns: Sequence[int]) -> Strips:
        blocks = [draws[column].blocks() for column in columns]
        waiting, left = [np.empty(0)] * len(columns), count
        while left:
            waiting = [
                values if values.size else next(more) for values, more in zip(waiting, blocks, strict=True)
            ]
            rows = min(values.size for values in waiting)
            yield [values[:rows] for values in waiting]
            waiting, left = [values[rows:] for values in waiting], left - rows

    return Layout([each.next_offset for each in draws], strips)


def interleaved(lanes: list[PreparedColumn], count: int, budget: Budget) -> Layout:
    fixed = [lane.sampler for lane in lanes if isinstance(lane.sampler, Fixed) and lane.sampler.group == 1]
    width = sum(sampler.width for sampler in fixed)
    if len(fixed) < len(lanes) or width > BLOCK:
        return _stepped(lanes, count, budget)
    firsts = np.cumsum([0, *(sampler.width for sampler in fixed)])
    widest = max(1, *(sampler.width for sampler in fixed))
    step = min(rows_at_once(max(width, len(lanes))), BLOCK // widest, 16 * BLOCK // max(width, 1))

    def strips(columns: Sequence[int]) -> Strips:
        read, transforms = lanes[0].source.raw(), {column: fixed[column].start() for column in columns}
        for first in range(0, count, step):
            rows = min(step, count - first)
            uniforms = read(rows * width).reshape(rows, width)
            strip = []
            for column, transform in transforms.items():
                own = uniforms[:, firsts[column] : firsts[column + 1]].flatten()
                own = lanes[column].source.adjusted(own, fixed[column].keeps_zero)
                strip.append(transform(own if own.size else np.full(rows, 0.5)))
            yield strip

    return Layout([offset_after(lanes[0].source, count * width)] * len(lanes), strips)


def _stepped(lanes: list[PreparedColumn], count: int, budget: Budget) -> Layout:
    if count * len(lanes) > MOST_STEPPED_VALUES:
        raise InvalidInput(
            f"With these methods an interleaved trace holds at most {MOST_STEPPED_VALUES:,} values. "
            "Lower count and continue with `next`, use inversion, or drop interleave.",
            "/count",
        )
    tape = _Tape(lanes[0].source.raw())
    columns = [_one_at_a_time(lane, tape, budget) for lane in lanes]
    table = np.empty((count, len(lanes)))
    for row in table:
        row[:] = [next(column) for column in columns]

    def strips(wanted_columns: Sequence[int]) -> Strips:
        for first in range(0, count, BLOCK):
            yield [table[first : first + BLOCK, column].copy() for column in wanted_columns]

    return Layout([offset_after(lanes[0].source, tape.used)] * len(lanes), strips)


class _Tape:
    """A stream that can be read ahead of the uniforms used."""

    def __init__(self, read: Callable[[int], Floats]) -> None:
        self._read, self._ahead = read, np.empty(0)
        self.used = 0

    def peek(self, count: int) -> Floats:
        if self._ahead.size < count:
            self._ahead = np.concatenate([self._ahead, self._read(BLOCK)])
        return self._ahead[:count].copy()

    def advance(self, count: int) -> None:
        self._ahead, self.used = self._ahead[count:], self.used + count


def _one_at_a_time(lane: PreparedColumn, tape: _Tape, budget: Budget) -> Iterator[float]:
    if isinstance(lane.sampler, Fixed) and lane.sampler.width == 0:
        constant = float(lane.sampler.start()(np.full(1, 0.5))[0])
        while True:
            yield constant
    sampler = lane.sampler.varying()
    watch, size = Watch(sampler, lane.source, budget.uniforms), feed_size(sampler, 1, BLOCK)
    while True:
        # A fresh machine each time, because the last one has run on into other columns' uniforms.
        search, began = sampler.start(), tape.used
        while not (hits := search(lane.source.adjusted(tape.peek(size), sampler.keeps_zero))).values.size:
            tape.advance(size)
            watch.check(tape.used, tape.used - began)
            stop_if(budget.cancelled)
        tape.advance(int(hits.ends[0]))
        watch.check(tape.used, 0)
        stop_if(budget.cancelled)
        # Box–Muller's partner waits for the next row, as in a program that keeps it.
        yield from wanted(hits, int(hits.ends.searchsorted(hits.ends[0], "right"))).values.tolist()
