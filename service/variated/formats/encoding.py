"""One column of values as the bytes of each format, piece by piece."""

import io
from collections.abc import Iterable, Iterator, Mapping
from itertools import chain
from typing import Any

import numpy as np
import orjson

from variated.formats import number_text
from variated.formats.csv_text import PLAIN_CSV, CsvDialect, csv_cells, csv_header
from variated.formats.media import BIN, CSV, JSON, NPY, XLSX, Format
from variated.formats.plain_table import PlainTable
from variated.formats.workbook import workbook_pieces
from variated.kernels.arrays import Floats
from variated.sampling import Batch

Piece = bytes | memoryview | number_text.PendingText
FLOAT64 = np.dtype("<f8")


def rendered(piece: Piece) -> bytes | memoryview:
    return piece.render() if isinstance(piece, number_text.PendingText) else piece


def joined(pieces: Iterator[Piece]) -> bytes:
    return b"".join([rendered(piece) for piece in pieces])


def to_json(document: Any) -> bytes:
    return orjson.dumps(document, option=orjson.OPT_SERIALIZE_NUMPY | orjson.OPT_UTC_Z)


def batch_pieces(
    format: Format, batch: Batch, fields: Mapping[str, Any] | None = None, dialect: CsvDialect = PLAIN_CSV
) -> Iterator[Piece]:
    """The body of a response. JSON gets more `fields` before its values."""
    if format is JSON:
        items = number_text.json_items(batch.blocks(), batch.integer)
        return chain([_json_head(batch, fields)], items, [b"]}"])
    if format in (BIN, NPY):
        return binary(format, batch.blocks(), (batch.count,))
    if format is XLSX:
        rows = (block.reshape(-1, 1) for block in batch.blocks())
        table = PlainTable(["value"], [batch.integer], [batch.labels], batch.count, lambda: rows)
        return workbook_pieces(table)
    header = [csv_header(["value"], dialect)] if format is CSV else []
    if not batch.labels:
        return chain(header, number_text.lines(batch.blocks(), batch.integer, dialect.decimal))
    labels = csv_cells(batch.labels, dialect) if format is CSV else [label.encode() for label in batch.labels]
    return chain(header, number_text.label_lines(batch.blocks(), labels))


def whole_json(batch: Batch, fields: Mapping[str, Any] | None) -> bytes:
    """The same JSON in one step, for a few values."""
    first, *others = batch.blocks()
    items = number_text.json_array(np.concatenate([first, *others]) if others else first, batch.integer)
    return b"%s%s}" % (_json_head(batch, fields)[:-1], items)


def binary(format: Format, blocks: Iterable[Floats], shape: tuple[int, ...]) -> Iterator[Piece]:
    if format is NPY:
        yield preamble(format, shape)
    for block in blocks:
        yield np.ascontiguousarray(block, FLOAT64).reshape(-1).view(np.uint8).data


def open_array(head: Mapping[str, Any], name: str) -> bytes:
    """A JSON object as far as the opening bracket of its last field. What is None or [] is left out."""
    given = {field: value for field, value in head.items() if value not in (None, [])}
    return to_json(given | {name: []})[:-2]


def _json_head(batch: Batch, fields: Mapping[str, Any] | None) -> bytes:
    head = {"recipe": batch.recipe, "next_offset": batch.next_offset, **(fields or {})}
    return open_array(
        {**head, "warnings": head.get("warnings", batch.warnings), "labels": batch.labels}, "values"
    )


def preamble(format: Format, shape: tuple[int, ...]) -> bytes:
    if format is BIN:
        return b""
    buffer = io.BytesIO()
    description = {"descr": FLOAT64.str, "fortran_order": False, "shape": shape}
    np.lib.format.write_array_header_1_0(buffer, description)
    return buffer.getvalue()
