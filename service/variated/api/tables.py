"""Replies that carry a trace: several named columns."""

import csv
import io
from collections.abc import Iterator, Sequence
from itertools import chain

from starlette.responses import Response

from variated.api import spelling
from variated.api.call import Call
from variated.api.formats import CSV, JSON
from variated.api.replies import binary, open_array, values_reply
from variated.api.streaming import Piece
from variated.sampling.traces import Trace

_FORMULA_STARTS = ("=", "+", "-", "@")


def trace_reply(call: Call, trace: Trace) -> Response:
    shape = (trace.count, len(trace.names))
    pieces: Iterator[Piece]
    if call.format is JSON:
        pieces = _json(trace)
    elif call.format is CSV:
        pieces = chain([_csv_header(trace.names)], spelling.csv_rows(trace.rows(), trace.integer))
    else:
        pieces = binary(call.format, trace.rows(), shape)
    return values_reply(call, pieces, trace, shape)


def _json(trace: Trace) -> Iterator[Piece]:
    yield open_array({"recipe": trace.recipe, "next": trace.next}, "columns", trace.warnings)
    for place, name in enumerate(trace.names):
        yield b"," * (place > 0) + open_array({"name": name}, "values")
        yield from spelling.json_items(trace.column(place), trace.integer[place])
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
