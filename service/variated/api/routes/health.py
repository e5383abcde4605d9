"""For orchestrators and monitoring. These routes need no key."""

from fastapi import APIRouter, Depends, Response
from fastapi.responses import PlainTextResponse
from pydantic import BaseModel, Field

from variated.api import metrics
from variated.api.caching import NO_STORE, no_store
from variated.api.dependencies import RegistryDep
from variated.api.openapi import errors

router = APIRouter(tags=["Health"], dependencies=[Depends(no_store)])

_READ = ["GET", "HEAD"]


class Health(BaseModel):
    """The answer to a probe."""

    status: str = Field(description="`ok`")


@router.api_route("/healthz", methods=_READ, operation_id="health", summary="Check that the process lives")
async def health() -> Health:
    """Answers even under overload, or while the database is down."""
    return Health(status="ok")


@router.api_route(
    "/readyz",
    methods=_READ,
    operation_id="readiness",
    summary="Check that it can serve",
    responses=errors(503),
)
async def readiness(registry: RegistryDep) -> Health:
    """503 while the registry could not store a draw. Routes that do not use it still work."""
    await registry.check()
    return Health(status="ok")


@router.api_route("/metrics", methods=_READ, operation_id="metrics", response_class=PlainTextResponse)
async def read_metrics() -> Response:
    """In Prometheus's text format, added up over all workers."""
    return Response(metrics.exposition(), headers=NO_STORE, media_type=metrics.MEDIA_TYPE)
