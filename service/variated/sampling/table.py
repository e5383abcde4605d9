"""A planned table of variates: what traces and vectors both give."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from variated.kernels.arrays import Floats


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
