"""What the encoders need to know of the values that they write."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Protocol

from variated.kernels.arrays import Floats

#: The text of each value 0, 1, 2…, or None where the values are plain numbers.
Labels = Sequence[str] | None


class Values(Protocol):
    """What the headers of a response say about it."""

    @property
    def recipe(self) -> Mapping[str, Any]: ...
    @property
    def seed(self) -> int | None: ...
    @property
    def count(self) -> int: ...
    @property
    def next_offset(self) -> int | None: ...
    @property
    def warnings(self) -> Sequence[str]: ...


class Series(Values, Protocol):
    """One column of values: a batch of variates, or arrival times."""

    @property
    def integer(self) -> bool: ...
    @property
    def labels(self) -> Labels: ...
    def blocks(self) -> Iterator[Floats]: ...


class Table(Protocol):
    """`count` rows of named columns. `rows` gives blocks of shape (rows, columns), and some may be empty."""

    @property
    def names(self) -> Sequence[str]: ...
    @property
    def integer(self) -> Sequence[bool]: ...
    @property
    def labels(self) -> Sequence[Labels]: ...
    @property
    def count(self) -> int: ...
    def rows(self) -> Iterator[Floats]: ...


@dataclass(frozen=True)
class PlainTable:
    names: Sequence[str]
    integer: Sequence[bool]
    labels: Sequence[Labels]
    count: int
    rows: Callable[[], Iterator[Floats]]
