"""Traces of several columns, time-varying arrivals, and summaries of a sample."""

from fastapi import APIRouter, Response

from variated.api import caching
from variated.api.dependencies import FromQuery
from variated.api.openapi import example, success
from variated.api.request import SMALL_RESPONSE_VALUES, ApiRequest
from variated.api.responses import VALUE_HEADERS, computed_response, values_response
from variated.api.route import TolerantRoute
from variated.api.schemas.analysis import Summary
from variated.api.schemas.values import Arrivals, Trace
from variated.sampling.arrivals import ArrivalsRecipe, plan_arrivals
from variated.sampling.summary import SummaryRecipe, summarise
from variated.sampling.traces import TraceRecipe, plan_trace

router = APIRouter(prefix="/v1", tags=["Workloads"], route_class=TolerantRoute)

_COLUMNS = [
    {"name": "arrival", "distribution": {"name": "exponential", "mean": 2}, "cumulative": True},
    {"name": "service", "distribution": {"name": "uniform", "min": 1, "max": 2}},
]
_ARRIVALS = example({"times": [0, 8, 17, 24], "rates": [0.1, 1, 0.3], "seed": 1, "stream_name": "arrivals"})
_SAMPLE = {"distribution": {"name": "normal", "mean": 10, "sd": 2}, "count": 5000, "seed": 1, "bins": 10}


@router.post(
    "/traces{format:table}",
    operation_id="trace",
    response_model=Trace,
    responses=success(VALUE_HEADERS),
    openapi_extra=example({"seed": 1, "count": 5, "columns": _COLUMNS}),
)
async def make_trace(recipe: TraceRecipe, request: ApiRequest) -> Response:
    """A synthetic workload. Each column has its own stream, so adding or moving one changes no other."""
    await request.admit(recipe.count * len(recipe.columns))
    trace = await request.compute(plan_trace, recipe, request.limits, request.cancelled)
    return values_response(request, trace)


@router.post(
    "/arrivals{format:values}",
    operation_id="arrivals",
    response_model=Arrivals,
    responses=success(VALUE_HEADERS),
    openapi_extra=_ARRIVALS,
)
async def draw_arrivals(recipe: ArrivalsRecipe, request: ApiRequest) -> Response:
    """The event times of a Poisson process whose rate varies, by inverting its cumulative rate."""
    return await _arrivals(request, recipe)


@router.get(
    "/arrivals{format:values}",
    operation_id="arrivalsByQuery",
    summary="Draw arrivals by URL",
    response_model=Arrivals,
    responses=caching.cacheable(VALUE_HEADERS),
    openapi_extra=_ARRIVALS,
)
async def arrivals_by_query(recipe: FromQuery[ArrivalsRecipe], request: ApiRequest) -> Response:
    """The same request for curl, R, MATLAB and spreadsheets. With a seed, the response can be cached."""
    headers = caching.headers_for(request, seeded=recipe.seed is not None or recipe.state is not None)
    return caching.not_modified(request, headers) or await _arrivals(request, recipe, headers)


@router.post("/summary", operation_id="summary", response_model=Summary, openapi_extra=example(_SAMPLE))
async def summarise_sample(recipe: SummaryRecipe, request: ApiRequest) -> Response:
    """The sample's moments and histogram beside the exact ones, and a test of fit, but not the values."""
    long = recipe.count > SMALL_RESPONSE_VALUES
    return await computed_response(request, summarise, recipe, request.limits, request.cancelled, long=long)


async def _arrivals(
    request: ApiRequest, recipe: ArrivalsRecipe, headers: dict[str, str] | None = None
) -> Response:
    # How many there are is known only once they are counted.
    batch = await request.compute(plan_arrivals, recipe, request.limits, request.cancelled, long=True)
    await request.admit(batch.count)
    return values_response(request, batch, fields={"next": batch.next}, headers=headers)
