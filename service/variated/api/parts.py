"""The response that carries a part of a study's input, or of a recipe that is read like one."""

from collections.abc import Mapping
from typing import Any

from fastapi import Response

from variated.api.openapi import header
from variated.api.request import ApiRequest
from variated.api.responses import VALUE_HEADERS, batch_response, table_response
from variated.api.schemas.studies import PartChoice
from variated.sampling.traces import Trace
from variated.studies import Series

PART_HEADERS = VALUE_HEADERS | header(
    "Variated-Cursor", "Pass this as `cursor` to go on; absent once the input has ended"
)


async def part_response(
    request: ApiRequest,
    series: Series[Any],
    choice: PartChoice,
    *,
    small: bool = True,
    fields: Mapping[str, Any] | None = None,
    headers: Mapping[str, str] | None = None,
) -> Response:
    """`small` says whether the definition is, so that a few values may be made on the event loop."""
    if quick := small and request.is_small and series.is_quick(choice.count):
        part = series.read(choice.count, choice.cursor)
    else:
        await request.admit(choice.count * series.width)
        part = await request.compute(series.read, choice.count, choice.cursor, request.cancelled)
    fields, headers = dict(fields or {}), dict(headers or {})
    if part.cursor is not None:
        fields["cursor"] = headers["Variated-Cursor"] = part.cursor
    if isinstance(part.values, Trace):
        return table_response(request, part.values, quick=quick, fields=fields, headers=headers)
    return batch_response(request, part.values, quick=quick, fields=fields, headers=headers)
