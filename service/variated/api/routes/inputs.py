"""Any recipe read in parts with a cursor, as a study's input is."""

from collections.abc import Mapping
from typing import Annotated, Any

from fastapi import APIRouter, Body, Response
from pydantic import PlainValidator

from variated.api.dependencies import FromQuery
from variated.api.openapi import example, header, success
from variated.api.request import ApiRequest
from variated.api.responses import VALUE_HEADERS, values_response
from variated.api.route import TolerantRoute
from variated.api.schemas.studies import InputRecipe, InputValues, PartChoice
from variated.formats.decoding import decode_body
from variated.studies import Series, open_recipe

router = APIRouter(prefix="/v1", tags=["Inputs"], route_class=TolerantRoute)

PART_HEADERS = VALUE_HEADERS | header(
    "Variated-Cursor", "Pass this as `cursor` to go on; absent once the input has ended"
)
# As bytes, because only its fields say which kind of recipe it is.
AnyRecipe = Annotated[
    bytes, PlainValidator(bytes, json_schema_input_type=InputRecipe), Body(media_type="application/json")
]


@router.post(
    "/inputs{format:values}",
    operation_id="readRecipe",
    summary="Read a recipe in parts",
    response_model=InputValues,
    responses=success(PART_HEADERS),
    openapi_extra=example({"distribution": {"name": "normal"}, "method": "box_muller", "seed": 1}),
)
async def read_recipe(recipe: AnyRecipe, choice: FromQuery[PartChoice], request: ApiRequest) -> Response:
    """Any stateless recipe, read as a study's input is. Send the same body with each cursor."""

    def opened() -> Series[Any]:
        return open_recipe(
            decode_body(recipe, request.header(b"content-type"), request.limits), request.limits
        )

    series = opened() if request.is_small else await request.compute(opened)
    return await part_response(request, series, choice)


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
    fields, headers = dict(fields or {}), {**(headers or {}), "Variated-Width": str(part.width)}
    if part.cursor is not None:
        fields["cursor"] = headers["Variated-Cursor"] = part.cursor
    return values_response(request, part.values, quick=quick, fields=fields, headers=headers)
