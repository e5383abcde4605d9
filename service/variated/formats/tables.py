"""Several named columns as the bytes of each format, piece by piece."""

from collections.abc import Iterator, Mapping
from typing import Any

from variated.formats import number_text
from variated.formats.csv_text import PLAIN_CSV, CsvDialect, csv_pieces, tabbed_pieces
from variated.formats.encoding import Piece, binary, joined, open_array
from variated.formats.media import CSV, JSON, TXT, XLSX, Format
from variated.formats.plain_table import Table
from variated.formats.workbook import workbook_pieces
from variated.sampling.table import Trace

_SHORT_COLUMN = 2**10


def table_pieces(
    format: Format, table: Table, dialect: CsvDialect = PLAIN_CSV, *, gaps: bool = False
) -> Iterator[Piece]:
    """Any format but JSON. With `gaps`, NaN stands for an empty cell of `.csv` or `.xlsx`."""
    if format is CSV:
        return csv_pieces(table, dialect, gaps)
    if format is TXT:
        return tabbed_pieces(table)
    if format is XLSX:
        return workbook_pieces(table, gaps)
    return binary(format, table.rows(), (table.count, len(table.names)))


def trace_pieces(
    format: Format, trace: Trace, fields: Mapping[str, Any] | None = None, dialect: CsvDialect = PLAIN_CSV
) -> Iterator[Piece]:
    """JSON too, with more `fields` before the columns."""
    return _json(trace, fields or {}) if format is JSON else table_pieces(format, trace, dialect)


def _json(trace: Trace, fields: Mapping[str, Any]) -> Iterator[Piece]:
    yield open_array({**trace.head, "warnings": trace.warnings, **fields}, "columns")
    width = len(trace.names)
    # Each piece costs a write, and a permutation can have a million columns of one value.
    at_once = _SHORT_COLUMN // max(1, trace.count)
    if at_once:
        yield from (
            joined(_columns(trace, range(width)[at : at + at_once])) for at in range(0, width, at_once)
        )
    else:
        yield from _columns(trace, range(width))
    yield b"]}"


def _columns(trace: Trace, places: range) -> Iterator[Piece]:
    for place in places:
        head = {"name": trace.names[place], "labels": trace.labels[place]}
        yield b"," * (place > 0) + open_array(head, "values")
        yield from number_text.json_items(trace.column(place), trace.integer[place])
        yield b"]}"
