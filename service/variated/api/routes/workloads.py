from starlette.responses import Response

from variated.api.call import SMALL_REPLY_VALUES, Call
from variated.api.replies import VALUE_HEADERS, batch_reply, computed_reply, trace_reply
from variated.api.routing import Contract, Router
from variated.api.schemas.analysis import Summary
from variated.api.schemas.values import Arrivals, Trace
from variated.formats.media import ALL_FORMATS, TABLE_FORMATS
from variated.sampling.arrivals import ArrivalsRecipe, plan_arrivals
from variated.sampling.summary import SummaryRecipe, summarise
from variated.sampling.traces import TraceRecipe, plan_trace

router = Router("Workloads", "Traces of several columns, time-varying arrivals, and summaries of a sample.")

_TRACE = Contract(
    id="trace",
    summary="Make a trace",
    body=TraceRecipe,
    reply=Trace,
    example={
        "seed": 1,
        "count": 5,
        "columns": [
            {"name": "arrival", "distribution": {"name": "exponential", "mean": 2}, "cumulative": True},
            {"name": "service", "distribution": {"name": "uniform", "min": 1, "max": 2}},
        ],
    },
    reply_headers=VALUE_HEADERS,
    formats=TABLE_FORMATS,
)
_ARRIVALS = Contract(
    id="arrivals",
    summary="Draw arrival times",
    body=ArrivalsRecipe,
    reply=Arrivals,
    example={"times": [0, 8, 17, 24], "rates": [0.1, 1, 0.3], "seed": 1, "stream_name": "arrivals"},
    reply_headers=VALUE_HEADERS,
    formats=ALL_FORMATS,
)
_SUMMARY = Contract(
    id="summary",
    summary="Summarise a sample",
    body=SummaryRecipe,
    reply=Summary,
    example={"distribution": {"name": "normal", "mean": 10, "sd": 2}, "count": 5000, "seed": 1, "bins": 10},
)


@router.route("POST", "/v1/traces", _TRACE)
async def trace(call: Call) -> Response:
    """A synthetic workload. Each column has its own stream, so adding or moving one changes no other."""
    recipe = await call.read_body(TraceRecipe)
    await call.admit(recipe.count * len(recipe.columns))
    return trace_reply(call, await call.compute(plan_trace, recipe, call.limits, call.cancelled))


@router.route("POST", "/v1/arrivals", _ARRIVALS)
async def arrivals(call: Call) -> Response:
    """The event times of a Poisson process whose rate varies, by inverting its cumulative rate."""
    recipe = await call.read_body(ArrivalsRecipe)
    # How many there are is known only once they are counted.
    batch = await call.compute(plan_arrivals, recipe, call.limits, call.cancelled, long=True)
    await call.admit(batch.count)
    return batch_reply(call, batch, fields={"next": batch.next})


@router.route("POST", "/v1/summary", _SUMMARY)
async def summary(call: Call) -> Response:
    """The sample's moments and histogram beside the law's, and a goodness-of-fit test, not the values."""
    recipe = await call.read_body(SummaryRecipe)
    long = recipe.count > SMALL_REPLY_VALUES
    return await computed_reply(call, summarise, recipe, call.limits, call.cancelled, long=long)
