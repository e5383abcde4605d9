"""A trace in the making: runs of rows, of whichever columns are asked for."""

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from variated.generators import Reader
from variated.kernels.arrays import Floats
from variated.methods import BLOCK
from variated.methods.draw import Draw

Strips = Iterator[list[Floats]]
"""Runs of rows, each as one fresh array for every column asked for. A run may be empty."""
Table = Callable[[Sequence[int]], Strips]
"""Gives the columns at some positions, afresh at each call."""


class Layout(NamedTuple):
    next_offsets: list[int]
    strips: Table
    drops_partner: list[bool]
    """Whether each column ends on the first variate of a Box–Muller pair."""


def rows_at_once(width: int) -> int:
    """An even number, at which a strip stays small and the Python for each column is still repaid."""
    return max(2 * (BLOCK // width // 2), 512)


def read_apart(open_column: Callable[[int], Reader], width: int, count: int) -> Table:
    """The uniforms of columns that each have a reader of their own."""
    step = rows_at_once(width)

    def strips(positions: Sequence[int]) -> Strips:
        readers = [open_column(position) for position in positions]
        for first in range(0, count, step):
            yield [read(min(step, count - first)) for read in readers]

    return strips


def side_by_side(draws: list[Draw], count: int) -> Layout:
    """Columns that are each a draw of their own."""

    def strips(positions: Sequence[int]) -> Strips:
        blocks = [draws[position].blocks() for position in positions]
        waiting, left = [np.empty(0)] * len(positions), count
        while left:
            waiting = [
                values if values.size else next(more) for values, more in zip(waiting, blocks, strict=True)
            ]
            rows = min(values.size for values in waiting)
            yield [values[:rows] for values in waiting]
            waiting, left = [values[rows:] for values in waiting], left - rows

    return Layout([each.next_offset for each in draws], strips, [each.drops_partner for each in draws])
