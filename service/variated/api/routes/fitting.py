"""From observations, percentiles or a log of events to a distribution or a table of rates."""

from fastapi import APIRouter, Response

from variated.api.openapi import example
from variated.api.request import ApiRequest
from variated.api.responses import computed_response
from variated.api.route import TolerantRoute
from variated.api.schemas.fitting import ArrivalFit, FitResult, QuantileFitResult
from variated.fitting import (
    ArrivalFitRequest,
    FitRequest,
    QuantileFitRequest,
    fit,
    fit_arrivals,
    fit_quantiles,
)

router = APIRouter(prefix="/v1/fit", tags=["Fitting"], route_class=TolerantRoute)

_DATA = {
    "data": [12.1, 7.4, 21.9, 9.8, 15.2, 4.6, 11.3, 30.5, 13.7, 8.9],
    "candidates": ["gamma", "lognormal"],
}
_PERCENTILES = {"levels": [0.1, 0.5, 0.9], "values": [5, 12, 30], "candidates": ["gamma", "lognormal"]}
_EVENTS = {"times": [1.5, 8.2, 9.1, 9.7, 11.4, 14.9, 20.3], "start": 0, "end": 24, "step": 8}


@router.post("", operation_id="fit", response_model=FitResult, openapi_extra=example(_DATA))
async def fit_observations(body: FitRequest, request: ApiRequest) -> Response:
    """Distributions fitted by maximum likelihood, best first, with warnings and one to use."""
    return await computed_response(request, fit, body, request.limits, request.cancelled, long=True)


@router.post(
    "/quantiles",
    operation_id="fitQuantiles",
    response_model=QuantileFitResult,
    openapi_extra=example(_PERCENTILES),
)
async def fit_percentiles(body: QuantileFitRequest, request: ApiRequest) -> Response:
    """The distributions that come closest to some percentiles, such as an expert's 10th, 50th and 90th."""
    return await computed_response(request, fit_quantiles, body, request.limits, request.cancelled, long=True)


@router.post(
    "/arrivals", operation_id="fitArrivals", response_model=ArrivalFit, openapi_extra=example(_EVENTS)
)
async def fit_arrival_rates(body: ArrivalFitRequest, request: ApiRequest) -> Response:
    """A table of rates, by the day or the week, from a log of events."""
    return await computed_response(request, fit_arrivals, body, request.limits, request.cancelled, long=True)
