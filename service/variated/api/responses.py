"""Responses that carry values, in each format."""

import math
from collections.abc import Callable, Mapping
from typing import Any

from starlette.responses import Response

from variated.api.metrics import VALUES
from variated.api.openapi import header
from variated.api.request import ApiRequest
from variated.api.streaming import Streamed
from variated.formats.encoding import FLOAT64, batch_pieces, joined, preamble, to_json, whole_json
from variated.formats.media import BIN, JSON, NPY, XLSX
from variated.formats.tables import trace_pieces
from variated.sampling import Batch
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


def values_response(
    request: ApiRequest,
    values: Batch | Trace,
    *,
    quick: bool = False,
    fields: Mapping[str, Any] | None = None,
    headers: Mapping[str, str] | None = None,
) -> Response:
    """One column or several in the request's format, with more JSON `fields` and more `headers`.

    `quick` values are made at once, on the event loop. For any others, `request.admit` comes first.
    """
    format, warnings = request.format, [*request.warnings, *values.warnings]
    if request.warnings:
        fields = {**(fields or {}), "warnings": warnings}
    if isinstance(values, Trace):
        shape: tuple[int, ...] = values.count, len(values.names)
        pieces = trace_pieces(format, values, fields, request.dialect)
    elif quick and format is JSON and values.count:
        VALUES.inc(values.count)
        return Response(whole_json(values, fields), 200, headers, JSON.media_type)
    else:
        shape, pieces = (values.count,), batch_pieces(format, values, fields, request.dialect)
    VALUES.inc(math.prod(shape))
    sent = {} if format is JSON else _value_headers(values, math.prod(shape[1:]), warnings)
    sent |= headers or {}
    if format is XLSX:
        sent["Content-Disposition"] = 'attachment; filename="values.xlsx"'
    elif quick:
        return Response(joined(pieces), 200, sent, format.media_type)
    elif format in (BIN, NPY):
        sent["Content-Length"] = str(len(preamble(format, shape)) + math.prod(shape) * FLOAT64.itemsize)
    return Streamed(request, pieces, sent, format.media_type)


def _value_headers(values: Batch | Trace, width: int, warnings: list[str]) -> dict[str, str]:
    # Warnings can quote a column's name, and a header holds one line of ASCII.
    warning = " ".join(warnings).encode("unicode_escape").decode()[:_LONGEST_WARNING].strip() or None
    given = values.seed, values.count, width, values.next_offset, values.recipe.get("revision"), warning
    return {name: str(value) for name, value in zip(VALUE_HEADERS, given, strict=True) if value is not None}
