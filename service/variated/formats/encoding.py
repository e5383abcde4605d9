"""One column of values as the bytes of each format, piece by piece."""

import io
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import chain
from typing import Any, Protocol

import numpy as np
import orjson

from variated.formats import number_text
from variated.formats.media import BIN, CSV, JSON, NPY, Format
from variated.kernels.arrays import Floats

Piece = bytes | memoryview | number_text.PendingText
FLOAT64 = np.dtype("<f8")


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
    def blocks(self) -> Iterator[Floats]: ...


def rendered(piece: Piece) -> bytes | memoryview:
    return piece.spell() if isinstance(piece, number_text.PendingText) else piece


def joined(pieces: Iterator[Piece]) -> bytes:
    return b"".join([rendered(piece) for piece in pieces])


def to_json(document: Any) -> bytes:
    return orjson.dumps(document, option=orjson.OPT_SERIALIZE_NUMPY | orjson.OPT_UTC_Z)


def batch_pieces(format: Format, batch: Series, fields: Mapping[str, Any] | None = None) -> Iterator[Piece]:
    """The body of a response."""
    if format is JSON:
        return chain(
            [json_head(batch, fields)], number_text.json_items(batch.blocks(), batch.integer), [b"]}"]
        )
    if format in (BIN, NPY):
        return binary(format, batch.blocks(), (batch.count,))
    return chain([b"value\n"] * (format is CSV), number_text.lines(batch.blocks(), batch.integer))


def binary(format: Format, blocks: Iterable[Floats], shape: tuple[int, ...]) -> Iterator[Piece]:
    if format is NPY:
        yield preamble(format, shape)
    for block in blocks:
        yield np.ascontiguousarray(block, FLOAT64).reshape(-1).view(np.uint8).data


def open_array(head: Mapping[str, Any], name: str, warnings: Sequence[str] = ()) -> bytes:
    """A JSON object as far as the opening bracket of its last field."""
    return to_json({**head, **({"warnings": warnings} if warnings else {}), name: []})[:-2]


def json_head(batch: Series, fields: Mapping[str, Any] | None) -> bytes:
    head = {"recipe": batch.recipe, "next_offset": batch.next_offset, **(fields or {})}
    return open_array(head, "values", batch.warnings)


def preamble(format: Format, shape: tuple[int, ...]) -> bytes:
    if format is BIN:
        return b""
    buffer = io.BytesIO()
    description = {"descr": FLOAT64.str, "fortran_order": False, "shape": shape}
    np.lib.format.write_array_header_1_0(buffer, description)
    return buffer.getvalue()
