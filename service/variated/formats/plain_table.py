"""What the encoders need to know of a table."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

from variated.kernels.arrays import Floats
from variated.sampling.table import Trace

#: The text of each value 0, 1, 2…, or None where the values are plain numbers.
Labels = Sequence[str] | None


@dataclass(frozen=True)
class PlainTable:
    """`count` rows of named columns. `rows` gives blocks of shape (rows, columns), and some may be empty."""

    names: Sequence[str]
    integer: Sequence[bool]
    labels: Sequence[Labels]
    count: int
    rows: Callable[[], Iterator[Floats]]


Table = Trace | PlainTable
