"""Batches of variates, each with a recipe that reproduces it."""

from fastapi import APIRouter, Response

from variated.api import caching
from variated.api.dependencies import FromQuery
from variated.api.openapi import example, success
from variated.api.request import ApiRequest
from variated.api.responses import VALUE_HEADERS, values_response
from variated.api.route import TolerantRoute
from variated.api.schemas.values import Variates
from variated.sampling import Recipe, is_quick, plan

router = APIRouter(prefix="/v1", tags=["Variates"], route_class=TolerantRoute)

_EXAMPLE = example({"distribution": {"name": "exponential", "mean": 2}, "count": 3, "seed": 42})


@router.post(
    "/variates{format:values}",
    operation_id="draw",
    response_model=Variates,
    responses=success(VALUE_HEADERS),
    openapi_extra=_EXAMPLE,
)
async def draw_variates(recipe: Recipe, request: ApiRequest) -> Response:
    """The same recipe gives the same bits on every machine, in every format, in every later release."""
    return await _draw(request, recipe)


@router.get(
    "/variates{format:values}",
    operation_id="drawByQuery",
    summary="Draw variates by URL",
    response_model=Variates,
    responses=caching.cacheable(VALUE_HEADERS),
    openapi_extra=_EXAMPLE,
)
async def draw_by_query(recipe: FromQuery[Recipe], request: ApiRequest) -> Response:
    """The same request for curl, R, MATLAB and spreadsheets. With a seed, the response can be cached."""
    headers = caching.headers_for(request, seeded=recipe.seed is not None or recipe.state is not None)
    return caching.not_modified(request, headers) or await _draw(request, recipe, headers)


async def _draw(request: ApiRequest, recipe: Recipe, headers: dict[str, str] | None = None) -> Response:
    if request.is_small and is_quick(recipe):
        return values_response(request, plan(recipe, request.limits), quick=True, headers=headers)
    await request.admit(recipe.count)
    batch = await request.compute(plan, recipe, request.limits, request.cancelled)
    # The set-up is done now, which may be all that made this draw slow.
    return values_response(request, batch, quick=request.is_small and is_quick(recipe), headers=headers)
