"""Replies that carry values, in each format."""

import math
from collections.abc import Callable, Iterator, Mapping
from typing import Any

import numpy as np
from starlette.responses import Response

from variated.api.call import Call
from variated.api.metrics import VALUES
from variated.api.routing import Parameter
from variated.api.streaming import Streamed
from variated.formats import number_text
from variated.formats.encoding import (
    FLOAT64,
    Piece,
    Series,
    Values,
    batch_pieces,
    joined,
    json_head,
    preamble,
    to_json,
)
from variated.formats.media import BIN, JSON, NPY
from variated.formats.tables import trace_pieces
from variated.sampling.traces import Trace

VALUE_HEADERS = (
    Parameter("Variated-Seed", "The seed; absent when `state` was given", int),
    Parameter("Variated-Count", "How many values, or rows, the body holds", int),
    Parameter("Variated-Next-Offset", "The position after the last uniform used", int),
    Parameter("Variated-Warning", "Warnings about the draw, if there are any"),
)
_LONGEST_WARNING = 2000
_LARGEST_WRITE = 2**20


def json_reply(document: Any, status: int = 200, headers: Mapping[str, str] | None = None) -> Response:
    return Response(to_json(document), status, headers, JSON.media_type)


async def computed_reply(
    call: Call, work: Callable[..., Any], *arguments: Any, long: bool = False
) -> Response:
    """A JSON document that is made and encoded off the event loop."""
    body = await call.compute(lambda: to_json(work(*arguments)), long=long)
    if len(body) <= _LARGEST_WRITE:
        return Response(body, media_type=JSON.media_type)
    # In pieces, so that a stalled reader keeps its place at the gates for as long as it keeps the memory.
    pieces = (memoryview(body)[at : at + _LARGEST_WRITE] for at in range(0, len(body), _LARGEST_WRITE))
    return Streamed(call, pieces, {"Content-Length": str(len(body))}, JSON.media_type)


def batch_reply(
    call: Call,
    batch: Series,
    *,
    quick: bool = False,
    fields: Mapping[str, Any] | None = None,
    headers: Mapping[str, str] | None = None,
) -> Response:
    """The values in the call's format, with more JSON `fields` and more `headers`.

    A `quick` batch is made at once, on the event loop. For any other, `call.admit` comes first.
    """
    if quick and call.format is JSON and batch.count:
        VALUES.inc(batch.count)
        first, *others = batch.blocks()
        items = number_text.json_array(np.concatenate([first, *others]) if others else first, batch.integer)
        return Response(b"%s%s}" % (json_head(batch, fields)[:-1], items), 200, headers, JSON.media_type)
    pieces = batch_pieces(call.format, batch, fields)
    return values_reply(call, pieces, batch, (batch.count,), quick=quick, headers=headers)


def trace_reply(call: Call, trace: Trace) -> Response:
    return values_reply(call, trace_pieces(call.format, trace), trace, (trace.count, len(trace.names)))


def values_reply(
    call: Call,
    pieces: Iterator[Piece],
    values: Values,
    shape: tuple[int, ...],
    *,
    quick: bool = False,
    headers: Mapping[str, str] | None = None,
) -> Response:
    size = math.prod(shape)
    VALUES.inc(size)
    if call.format is not JSON:
        headers = {**_value_headers(values), **(headers or {})}
    if quick:
        return Response(joined(pieces), 200, headers, call.format.media_type)
    if call.format in (BIN, NPY):
        length = len(preamble(call.format, shape)) + size * FLOAT64.itemsize
        headers = {**(headers or {}), "Content-Length": str(length)}
    return Streamed(call, pieces, headers or {}, call.format.media_type)


def _value_headers(values: Values) -> dict[str, str]:
    # Warnings can quote a column's name, and a header holds one line of ASCII.
    warning = " ".join(values.warnings).encode("unicode_escape").decode()[:_LONGEST_WARNING].strip()
    given = (values.seed, values.count, values.next_offset, warning or None)
    return {h.name: str(value) for h, value in zip(VALUE_HEADERS, given, strict=True) if value is not None}
