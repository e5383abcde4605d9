from starlette.responses import Response

from variated.api.call import Call
from variated.api.replies import computed_reply
from variated.api.routing import Contract, Router
from variated.api.schemas.analysis import Description
from variated.api.schemas.values import FunctionValues
from variated.sampling.describe import Question, describe
from variated.sampling.functions import FUNCTIONS, Points, evaluate

router = Router("Functions", "A law's density, distribution function, inverses and moments.")

_LAW = {"name": "binomial", "n": 10, "p": 0.4}


def _add_function(name: str, meaning: str) -> None:
    async def function(call: Call) -> Response:
        points = await call.read(Points)
        await call.admit(len(points.at))
        return await computed_reply(call, evaluate, name, points, call.limits, call.cancelled)

    function.__doc__ = f"{meaning}, at each point of `at`."
    contract = Contract(
        id=name,
        summary=f"Evaluate the {name}",
        body=Points,
        reply=FunctionValues,
        example={"distribution": _LAW, "at": [0.25, 0.5] if name in ("idf", "quantile", "isf") else [3, 4]},
    )
    router.route("POST", f"/v1/{name}", contract)(function)
    router.route("GET", f"/v1/{name}", contract.as_query())(function)


for _name, _meaning in FUNCTIONS.items():
    _add_function(_name, _meaning)

_DESCRIBE = Contract(
    id="describe", summary="Describe a law", body=Question, reply=Description, example={"distribution": _LAW}
)


@router.route("GET", "/v1/describe", _DESCRIBE.as_query())
@router.route("POST", "/v1/describe", _DESCRIBE)
async def describe_law(call: Call) -> Response:
    """Its moments and support, what truncation cuts off, and the methods that can draw from it."""
    return await computed_reply(call, describe, await call.read(Question))
