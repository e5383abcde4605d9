"""Numbers as text: the shortest spelling that reads back to the same double, or whole numbers."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial

import numpy as np
import orjson
from numpy.typing import NDArray

from variated.kernels.arrays import Floats

#: Few enough to format in about half a millisecond, which is how long other requests then wait.
_SLICE_VALUES = 2**14
_COMMA, _NEWLINE, _POINT, _ZERO = b",\n.0"
_LARGEST_INT64 = 2.0**63

Formatter = Callable[[Floats], memoryview]


class PendingText:
    """A slice of values, to be formatted when it is sent."""

    def __init__(self, formatter: Formatter, values: Floats) -> None:
        self._formatter = formatter
        self._values = values

    def __len__(self) -> int:
        return self._values.nbytes

    def render(self) -> memoryview:
        return self._formatter(self._values) if self._values.size else memoryview(b"")


def json_items(blocks: Iterable[Floats], integer: bool) -> Iterator[PendingText]:
    """The inside of a JSON array."""
    formatter = partial(_first_items, integer)
    for values in slices(blocks):
        yield PendingText(formatter, values)
        if values.size:
            formatter = partial(_later_items, integer)


def lines(blocks: Iterable[Floats], integer: bool, decimal: str = ".") -> Iterator[PendingText]:
    if decimal == ".":
        return pending(partial(_lines, integer), blocks)
    return pending(lambda values: memoryview(bytes(_lines(integer, values)).replace(b".", b",")), blocks)


def label_lines(blocks: Iterable[Floats], labels: Sequence[bytes]) -> Iterator[PendingText]:
    return pending(lambda values: memoryview(b"\n".join(labelled(labels, values)) + b"\n"), blocks)


def labelled(labels: Sequence[bytes], values: Floats) -> list[bytes]:
    return list(map(labels.__getitem__, values.astype(np.intp).tolist()))


def rows_formatter(integer: Sequence[bool]) -> Formatter:
    """Formats rows with commas; `integer` says which columns hold whole numbers."""
    return partial(_rows, np.flatnonzero(integer))


def pending(formatter: Formatter, blocks: Iterable[Floats]) -> Iterator[PendingText]:
    return (PendingText(formatter, values) for values in slices(blocks))


def slices(blocks: Iterable[Floats], most_values: int = _SLICE_VALUES) -> Iterator[Floats]:
    """An empty block is passed on: it is the sender's chance to notice that the client has left."""
    for block in blocks:
        step = max(1, most_values * len(block) // max(1, block.size))
        for start in range(0, max(1, len(block)), step):
            yield block[start : start + step]


def json_array(values: Floats, integer: bool = False) -> bytes:
    whole = integer and np.abs(values).max() < _LARGEST_INT64
    numbers = values.astype(np.int64) if whole else np.ascontiguousarray(values)
    text = orjson.dumps(numbers, option=orjson.OPT_SERIALIZE_NUMPY)
    # orjson writes NaN and infinities as null, which a reader could take for a missing value.
    if b"n" in text:
        raise FloatingPointError("A value to be sent is not finite")
    return text


def _first_items(integer: bool, values: Floats) -> memoryview:
    return memoryview(json_array(values, integer))[1:-1]


def _later_items(integer: bool, values: Floats) -> memoryview:
    text = bytearray(json_array(values, integer))
    text[0] = _COMMA
    return memoryview(text)[:-1]


def _lines(integer: bool, values: Floats) -> memoryview:
    text = np.frombuffer(json_array(values, integer), np.uint8)[1:]
    # Three vectorised passes are several times faster than `bytes.replace`.
    result: NDArray[np.uint8] = (text == _COMMA).view(np.uint8)
    result *= _COMMA - _NEWLINE
    np.subtract(text, result, out=result)
    result[-1] = _NEWLINE
    return result.data


def _rows(integer_columns: NDArray[np.intp], rows: Floats) -> memoryview:
    text = np.frombuffer(json_array(rows.ravel()), np.uint8)[1:].copy()
    text[-1] = _COMMA
    ends = np.flatnonzero(text == _COMMA).reshape(rows.shape)
    text[ends[:, -1]] = _NEWLINE
    if not integer_columns.size:
        return text.data
    points = ends[:, integer_columns].ravel() - 2
    points = points[(text[points] == _POINT) & (text[points + 1] == _ZERO)]
    kept = np.ones(text.size, bool)
    kept[points] = kept[points + 1] = False
    return text[kept].data
