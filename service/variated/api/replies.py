"""Replies that carry values, in each format."""

import io
import math
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from itertools import chain
from typing import Any, Protocol

import numpy as np
import orjson
from starlette.responses import Response

from variated.api import spelling
from variated.api.call import Call
from variated.api.formats import BIN, CSV, JSON, NPY, Format
from variated.api.metrics import VALUES
from variated.api.routing import Parameter
from variated.api.streaming import Piece, Streamed, joined
from variated.kernels.arrays import Floats

VALUE_HEADERS = (
    Parameter("Variated-Seed", "The seed; absent when `state` was given", int),
    Parameter("Variated-Count", "How many values, or rows, the body holds", int),
    Parameter("Variated-Next-Offset", "The position after the last uniform used", int),
    Parameter("Variated-Warning", "Warnings about the draw, if there are any"),
)
_FLOAT64 = np.dtype("<f8")
_LONGEST_WARNING = 2000
_LARGEST_WRITE = 2**20


class Values(Protocol):
    """What the headers of a reply say about it."""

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
    def recipe(self) -> Mapping[str, Any]: ...
    @property
    def integer(self) -> bool: ...
    def blocks(self) -> Iterator[Floats]: ...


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


def to_json(document: Any) -> bytes:
    return orjson.dumps(document, option=orjson.OPT_SERIALIZE_NUMPY | orjson.OPT_UTC_Z)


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
        items = spelling.json_array(np.concatenate([first, *others]) if others else first, batch.integer)
        return Response(b"%s%s}" % (_json_head(batch, fields)[:-1], items), 200, headers, JSON.media_type)
    pieces = batch_pieces(call.format, batch, fields)
    return values_reply(call, pieces, batch, (batch.count,), quick=quick, headers=headers)


def batch_pieces(format: Format, batch: Series, fields: Mapping[str, Any] | None = None) -> Iterator[Piece]:
    """The body of a reply."""
    if format is JSON:
        return chain([_json_head(batch, fields)], spelling.json_items(batch.blocks(), batch.integer), [b"]}"])
    if format in (BIN, NPY):
        return binary(format, batch.blocks(), (batch.count,))
    return chain([b"value\n"] * (format is CSV), spelling.lines(batch.blocks(), batch.integer))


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
        length = len(_preamble(call.format, shape)) + size * _FLOAT64.itemsize
        headers = {**(headers or {}), "Content-Length": str(length)}
    return Streamed(call, pieces, headers or {}, call.format.media_type)


def binary(format: Format, blocks: Iterable[Floats], shape: tuple[int, ...]) -> Iterator[Piece]:
    if format is NPY:
        yield _preamble(format, shape)
    for block in blocks:
        yield np.ascontiguousarray(block, _FLOAT64).reshape(-1).view(np.uint8).data


def open_array(head: Mapping[str, Any], name: str, warnings: Sequence[str] = ()) -> bytes:
    """A JSON object as far as the opening bracket of its last field."""
    return to_json({**head, **({"warnings": warnings} if warnings else {}), name: []})[:-2]


def _json_head(batch: Series, fields: Mapping[str, Any] | None) -> bytes:
    head = {"recipe": batch.recipe, "next_offset": batch.next_offset, **(fields or {})}
    return open_array(head, "values", batch.warnings)


def _preamble(format: Format, shape: tuple[int, ...]) -> bytes:
    if format is BIN:
        return b""
    preamble = io.BytesIO()
    description = {"descr": _FLOAT64.str, "fortran_order": False, "shape": shape}
    np.lib.format.write_array_header_1_0(preamble, description)
    return preamble.getvalue()


def _value_headers(values: Values) -> dict[str, str]:
    # Warnings can quote a column's name, and a header holds one line of ASCII.
    warning = " ".join(values.warnings).encode("unicode_escape").decode()[:_LONGEST_WARNING].strip()
    given = (values.seed, values.count, values.next_offset, warning or None)
    return {h.name: str(value) for h, value in zip(VALUE_HEADERS, given, strict=True) if value is not None}
