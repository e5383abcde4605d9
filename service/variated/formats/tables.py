"""Several named columns as the bytes of each format, piece by piece."""

import csv
import io
from collections.abc import Iterator, Mapping, Sequence
from itertools import chain
from typing import Any

from variated.formats import number_text
from variated.formats.encoding import Piece, binary, open_array
from variated.formats.media import CSV, JSON, Format
from variated.sampling.traces import Trace

_FORMULA_STARTS = ("=", "+", "-", "@")


def trace_pieces(format: Format, trace: Trace, fields: Mapping[str, Any] | None = None) -> Iterator[Piece]:
    if format is JSON:
        return _json(trace, fields)
    if format is CSV:
        return chain([_csv_header(trace.names)], number_text.csv_rows(trace.rows(), trace.integer))
    return binary(format, trace.rows(), (trace.count, len(trace.names)))


def _json(trace: Trace, fields: Mapping[str, Any] | None = None) -> Iterator[Piece]:
    yield open_array(
        {"recipe": trace.recipe, "next": trace.next, **(fields or {})}, "columns", trace.warnings
    )
    for place, name in enumerate(trace.names):
        yield b"," * (place > 0) + open_array({"name": name}, "values")
        yield from number_text.json_items(trace.column(place), trace.integer[place])
        yield b"]}"
    yield b"]}"


def _csv_header(names: Sequence[str]) -> bytes:
    """Quoted as RFC 4180 asks, with an apostrophe before a name that a spreadsheet would run."""
    inert = ["'" * name.lstrip().startswith(_FORMULA_STARTS) + name for name in names]
    # Where the list separator is a semicolon or a tab, an unquoted one would start a cell.
    splits = any(";" in name or "\t" in name for name in names)
    header = io.StringIO()
    csv.writer(header, quoting=csv.QUOTE_ALL if splits else csv.QUOTE_MINIMAL).writerow(inert)
    return header.getvalue().removesuffix("\r\n").encode() + b"\n"
