"""Responses that carry values, in each format."""

import math
from collections.abc import Callable, Iterator, Mapping
from typing import Any

import numpy as np
from starlette.responses import Response

from variated.api.metrics import VALUES
from variated.api.openapi import header
from variated.api.request import ApiRequest
from variated.api.streaming import Streamed
from variated.formats import number_text
from variated.formats.encoding import (
    FLOAT64,
    Piece,
    batch_pieces,
    joined,
    json_head,
    preamble,
    to_json,
)
from variated.formats.media import BIN, JSON, NPY, XLSX
from variated.formats.protocols import Series, Values
from variated.formats.tables import trace_pieces
from variated.sampling.table import Trace

VALUE_HEADERS = {
    **header("Variated-Seed", "The seed; absent when `state` was given", int),
    **header("Variated-Count", "How many values, or rows, the body holds", int),
    **header("Variated-Width", "How many values a row holds", int),
    **header("Variated-Next-Offset", "The position after the last uniform used", int),
    **header("Variated-Revision", "The revision of the recipe that gives these values", int),
    **header("Variated-Warning", "Warnings about the draw, if there are any"),
}
_LONGEST_WARNING = 2000
_LARGEST_WRITE = 2**20


def json_response(document: Any, status: int = 200, headers: Mapping[str, str] | None = None) -> Response:
    return Response(to_json(document), status, headers, JSON.media_type)


async def computed_response(
    request: ApiRequest, work: Callable[..., Any], *arguments: Any, long: bool = False
) -> Response:
    """A JSON document that is made and encoded off the event loop."""

    def encoded() -> bytes:
        document = work(*arguments)
        if request.warnings and "warnings" in request.scope["route"].response_model.model_fields:
            document = {**document, "warnings": [*request.warnings, *document.get("warnings", ())]}
        return to_json(document)

    body = await request.compute(encoded, long=long)
    if len(body) <= _LARGEST_WRITE:
        return Response(body, media_type=JSON.media_type)
    # In pieces, so that a stalled reader keeps its place at the gates for as long as it keeps the memory.
    pieces = (memoryview(body)[at : at + _LARGEST_WRITE] for at in range(0, len(body), _LARGEST_WRITE))
    return Streamed(request, pieces, {"Content-Length": str(len(body))}, JSON.media_type)


def batch_response(
    request: ApiRequest,
    batch: Series,
    *,
    quick: bool = False,
    fields: Mapping[str, Any] | None = None,
    headers: Mapping[str, str] | None = None,
) -> Response:
    """The values in the request's format, with more JSON `fields` and more `headers`.

    A `quick` batch is made at once, on the event loop. For any other, `request.admit` comes first.
    """
    fields = _with_warnings(request, batch, fields)
    if quick and request.format is JSON and batch.count:
        VALUES.inc(batch.count)
        first, *others = batch.blocks()
        items = number_text.json_array(np.concatenate([first, *others]) if others else first, batch.integer)
        return Response(b"%s%s}" % (json_head(batch, fields)[:-1], items), 200, headers, JSON.media_type)
    pieces = batch_pieces(request.format, batch, fields, request.dialect)
    return values_response(request, pieces, batch, (batch.count,), quick=quick, headers=headers)


def table_response(
    request: ApiRequest,
    table: Trace,
    *,
    quick: bool = False,
    fields: Mapping[str, Any] | None = None,
    headers: Mapping[str, str] | None = None,
) -> Response:
    """The same for several columns."""
    pieces = trace_pieces(request.format, table, _with_warnings(request, table, fields), request.dialect)
    return values_response(
        request, pieces, table, (table.count, len(table.names)), quick=quick, headers=headers
    )


def values_response(
    request: ApiRequest,
    pieces: Iterator[Piece],
    values: Values,
    shape: tuple[int, ...],
    *,
    quick: bool = False,
    headers: Mapping[str, str] | None = None,
) -> Response:
    size = math.prod(shape)
    VALUES.inc(size)
    if request.format is not JSON:
        headers = {**_value_headers(values, math.prod(shape[1:]), request.warnings), **(headers or {})}
    if request.format is XLSX:
        headers = {**(headers or {}), "Content-Disposition": 'attachment; filename="values.xlsx"'}
    elif quick:
        return Response(joined(pieces), 200, headers, request.format.media_type)
    if request.format in (BIN, NPY):
        length = len(preamble(request.format, shape)) + size * FLOAT64.itemsize
        headers = {**(headers or {}), "Content-Length": str(length)}
    return Streamed(request, pieces, headers or {}, request.format.media_type)


def _with_warnings(
    request: ApiRequest, values: Values, fields: Mapping[str, Any] | None
) -> Mapping[str, Any] | None:
    return (
        {**(fields or {}), "warnings": [*request.warnings, *values.warnings]} if request.warnings else fields
    )


def _value_headers(values: Values, width: int, more_warnings: list[str]) -> dict[str, str]:
    # Warnings can quote a column's name, and a header holds one line of ASCII.
    warning = " ".join([*more_warnings, *values.warnings])
    warning = warning.encode("unicode_escape").decode()[:_LONGEST_WARNING].strip()
    given = (
        values.seed,
        values.count,
        width,
        values.next_offset,
        values.recipe.get("revision"),
        warning or None,
    )
    return {name: str(value) for name, value in zip(VALUE_HEADERS, given, strict=True) if value is not None}
