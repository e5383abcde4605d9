from pydantic import BaseModel, Field
from starlette.responses import Response

from variated.api import metrics
from variated.api.caching import NO_STORE
from variated.api.call import Call
from variated.api.replies import json_reply
from variated.api.routing import Contract, Router

router = Router("Health", "For orchestrators and monitoring. These routes need no key.")


class Health(BaseModel):
    """The answer to a probe."""

    status: str = Field(description="`ok`")


@router.route("GET", "/healthz", Contract(id="health", summary="Check that the process lives", reply=Health))
async def health(call: Call) -> Response:
    """Answers even under overload, or while the database is down."""
    return json_reply({"status": "ok"}, headers=NO_STORE)


@router.route(
    "GET", "/readyz", Contract(id="readiness", summary="Check that it can serve", reply=Health, errors=[503])
)
async def readiness(call: Call) -> Response:
    """503 while the registry's database cannot be reached. Routes that do not use it still work."""
    await call.app.state.registry.check()
    return json_reply({"status": "ok"}, headers=NO_STORE)


@router.route("GET", "/metrics", Contract(id="metrics", summary="Read the metrics", reply="text/plain"))
async def read_metrics(call: Call) -> Response:
    """In Prometheus's text format, added up over all workers."""
    return Response(metrics.exposition(), headers=NO_STORE, media_type=metrics.MEDIA_TYPE)
