"""A distribution's density, distribution function, inverses and moments."""

from typing import Any

from fastapi import APIRouter, Response

from variated.api.dependencies import FromQuery
from variated.api.openapi import example
from variated.api.request import ApiRequest
from variated.api.responses import computed_response
from variated.api.route import TolerantRoute
from variated.api.schemas.analysis import Description
from variated.api.schemas.values import FunctionValues
from variated.sampling.describe import Question, describe
from variated.sampling.functions import FUNCTIONS, Points, evaluate

router = APIRouter(prefix="/v1", tags=["Functions"], route_class=TolerantRoute)

_BINOMIAL = {"name": "binomial", "n": 10, "p": 0.4}


def _add_function(name: str, meaning: str) -> None:
    at = [0.25, 0.5] if name in ("idf", "quantile", "isf") else [3, 4]
    options: dict[str, Any] = {
        "description": f"{meaning}, at each point of `at`.",
        "response_model": FunctionValues,
        "openapi_extra": example({"distribution": _BINOMIAL, "at": at}),
    }

    @router.post(f"/{name}", operation_id=name, summary=f"Evaluate the {name}", **options)
    async def function(points: Points, request: ApiRequest) -> Response:
        await request.admit(len(points.at))
        return await computed_response(request, evaluate, name, points, request.limits, request.cancelled)

    @router.get(f"/{name}", operation_id=f"{name}ByQuery", summary=f"Evaluate the {name} by URL", **options)
    async def function_by_query(points: FromQuery[Points], request: ApiRequest) -> Response:
        return await function(points, request)


for _name, _meaning in FUNCTIONS.items():
    _add_function(_name, _meaning)

_DESCRIBE: dict[str, Any] = {
    "response_model": Description,
    "openapi_extra": example({"distribution": _BINOMIAL}),
}


@router.post("/describe", operation_id="describe", summary="Describe a distribution", **_DESCRIBE)
async def describe_distribution(question: Question, request: ApiRequest) -> Response:
    """Its moments and support, what truncation cuts off, and the methods that can draw from it."""
    return await computed_response(request, describe, question)


@router.get(
    "/describe", operation_id="describeByQuery", summary="Describe a distribution by URL", **_DESCRIBE
)
async def describe_by_query(question: FromQuery[Question], request: ApiRequest) -> Response:
    """The same request for curl, R, MATLAB and spreadsheets."""
    return await describe_distribution(question, request)
