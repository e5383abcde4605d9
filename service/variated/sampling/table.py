"""A planned table of variates: what traces and vectors both give."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from variated.kernels.arrays import Floats
from variated.methods import BLOCK

_HELD_VALUES = 2**21
MOST_HELD_ROWS = _HELD_VALUES // 2


@dataclass(slots=True, kw_only=True)
class Trace:
    """A table that has passed every check. Its values are made as `rows` or `column` is read."""

    recipe: dict[str, Any]
    next: dict[str, Any]
    count: int
    next_offset: int | None
    """None if the columns end at different offsets."""
    warnings: list[str]
    names: list[str]
    integer: list[bool]
    labels: list[Sequence[str] | None]
    """For each column whose values 0, 1, 2… stand for texts, those texts."""
    drops_partner: list[bool]
    """Whether each column ends on the first variate of a Box–Muller pair."""
    rows: Callable[[], Iterator[Floats]]
    """Blocks of shape (rows, columns). Some may be empty."""
    column: Callable[[int], Iterator[Floats]]
    achieved_correlation: list[list[float]] | None = None

    @property
    def seed(self) -> int | None:
        return self.recipe.get("seed")

    @property
    def head(self) -> dict[str, Any]:
        """The fields of the JSON response, apart from the warnings and the columns."""
        fields = ("recipe", "next", "next_offset", "achieved_correlation")
        return {field: value for field in fields if (value := getattr(self, field)) is not None}


class ColumnsFromRows:
    """The columns of a table that is made row by row. Each pass keeps as many neighbouring ones as fit."""

    def __init__(self, rows: Callable[[], Iterator[Floats]], count: int) -> None:
        self._rows, self._count = rows, count
        self._first, self._held = 0, np.empty((0, count))

    def __call__(self, position: int) -> Iterator[Floats]:
        if not 0 < self._count <= MOST_HELD_ROWS:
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
