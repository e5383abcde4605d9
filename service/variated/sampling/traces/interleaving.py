"""Columns that all read one stream, row by row, as a program with one stream would."""

from collections import deque
from collections.abc import Callable, Iterator, Sequence

import numpy as np

from variated.errors import InvalidInput
from variated.kernels.arrays import Floats
from variated.methods import BLOCK, Fixed
from variated.methods.draw import Budget, Watch, feed_size, offset_after, stop_if, wanted
from variated.sampling.traces.columns import PreparedColumn
from variated.sampling.traces.layouts import Layout, Strips, rows_at_once

MOST_STEPPED_VALUES = 500_000
"""Interleaved columns whose uniforms vary in number have to be drawn one value at a time."""


def interleaved(columns: list[PreparedColumn], count: int, budget: Budget) -> Layout:
    samplers = [column.sampler for column in columns]
    fixed = [sampler for sampler in samplers if isinstance(sampler, Fixed) and sampler.group == 1]
    width = sum(sampler.width for sampler in fixed)
    if len(fixed) < len(columns) or width > BLOCK:
        return _stepped(columns, count, budget)
    firsts = np.cumsum([0, *(sampler.width for sampler in fixed)])
    widest = max(1, *(sampler.width for sampler in fixed))
    step = min(rows_at_once(max(width, len(columns))), BLOCK // widest, 16 * BLOCK // max(width, 1))

    def strips(positions: Sequence[int]) -> Strips:
        read = columns[0].source.raw()
        transforms = {position: fixed[position].start() for position in positions}
        for first in range(0, count, step):
            rows = min(step, count - first)
            uniforms = read(rows * width).reshape(rows, width)
            strip = []
            for position, transform in transforms.items():
                own = uniforms[:, firsts[position] : firsts[position + 1]].flatten()
                own = columns[position].source.adjusted(own, fixed[position].keeps_zero)
                strip.append(transform(own if own.size else np.full(rows, 0.5)))
            yield strip

    end = offset_after(columns[0].source, count * width)
    return Layout([end] * len(columns), strips, [False] * len(columns))


def _stepped(columns: list[PreparedColumn], count: int, budget: Budget) -> Layout:
    if count * len(columns) > MOST_STEPPED_VALUES:
        raise InvalidInput(
            f"With these methods an interleaved trace holds at most {MOST_STEPPED_VALUES:,} values. "
            "Lower count and continue with `next`, use inversion, or drop interleave.",
            "/count",
        )
    tape = _Tape(columns[0].source.raw())
    waiting: list[deque[float]] = [deque() for _ in columns]
    draws = [_one_at_a_time(column, tape, own, budget) for column, own in zip(columns, waiting, strict=True)]
    table = np.empty((count, len(columns)))
    for row in table:
        row[:] = [next(each) for each in draws]

    def strips(positions: Sequence[int]) -> Strips:
        for first in range(0, count, BLOCK):
            yield [table[first : first + BLOCK, position].copy() for position in positions]

    end = offset_after(columns[0].source, tape.used)
    return Layout([end] * len(columns), strips, [bool(own) for own in waiting])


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


def _one_at_a_time(
    column: PreparedColumn, tape: _Tape, waiting: deque[float], budget: Budget
) -> Iterator[float]:
    if isinstance(column.sampler, Fixed) and column.sampler.width == 0:
        constant = float(column.sampler.start()(np.full(1, 0.5))[0])
        while True:
            yield constant
    sampler = column.sampler.varying()
    watch, size = Watch(sampler, column.source, budget.uniforms), feed_size(sampler, 1, BLOCK)
    while True:
        # A fresh machine each time, because the last one has run on into other columns' uniforms.
        search, began = sampler.start(), tape.used
        while not (hits := search(column.source.adjusted(tape.peek(size), sampler.keeps_zero))).values.size:
            tape.advance(size)
            watch.check(tape.used, tape.used - began)
            stop_if(budget.cancelled)
        tape.advance(int(hits.ends[0]))
        watch.check(tape.used, 0)
        stop_if(budget.cancelled)
        # Box–Muller's partner waits for the next row, as in a program that keeps it.
        waiting += wanted(hits, int(hits.ends.searchsorted(hits.ends[0], "right"))).values.tolist()
        while waiting:
            yield waiting.popleft()
