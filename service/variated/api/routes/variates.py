from dataclasses import replace

from starlette.responses import Response

from variated.api import caching
from variated.api.call import Call
from variated.api.replies import VALUE_HEADERS, batch_reply
from variated.api.routing import Contract, Router
from variated.api.schemas import Variates
from variated.formats.media import ALL_FORMATS
from variated.sampling import Recipe, is_quick, plan

router = Router("Variates", "Batches of variates, each with a recipe that reproduces it.")

_DRAW = Contract(
    id="draw",
    summary="Draw variates",
    body=Recipe,
    reply=Variates,
    example={"distribution": {"name": "exponential", "mean": 2}, "count": 3, "seed": 42},
    reply_headers=VALUE_HEADERS,
    formats=ALL_FORMATS,
)
_DRAW_BY_QUERY = replace(
    _DRAW.as_query(),
    reply_headers=VALUE_HEADERS + caching.CACHE_HEADERS,
    successes={200: "Success", 304: "The copy named by If-None-Match is current"},
)


@router.route("POST", "/v1/variates", _DRAW)
async def draw(call: Call) -> Response:
    """The same recipe gives the same bits on every machine, in every format, in every later release."""
    return await _reply(call, await call.read_body(Recipe))


@router.route("GET", "/v1/variates", _DRAW_BY_QUERY)
async def draw_by_query(call: Call) -> Response:
    """The same request for curl, R, MATLAB and spreadsheets. With a seed, the reply can be cached."""
    recipe = call.read_query(Recipe)
    if recipe.seed is None and recipe.state is None:
        return await _reply(call, recipe, caching.NO_STORE)
    headers = caching.immutable(call)
    if caching.is_cached(call, headers["ETag"]):
        return Response(status_code=304, headers=headers)
    return await _reply(call, recipe, headers)


async def _reply(call: Call, recipe: Recipe, headers: dict[str, str] | None = None) -> Response:
    if call.is_small and is_quick(recipe):
        return batch_reply(call, plan(recipe, call.limits), quick=True, headers=headers)
    await call.admit(recipe.count)
    batch = await call.compute(plan, recipe, call.limits, call.cancelled)
    # The set-up is done now, which may be all that made this draw slow.
    return batch_reply(call, batch, quick=call.is_small and is_quick(recipe), headers=headers)
