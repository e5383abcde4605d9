"""The application: its routes, and the middleware that a request passes through."""

from collections.abc import AsyncIterator
from contextlib import asynccontextmanager

from fastapi import FastAPI
from starlette.exceptions import HTTPException
from starlette.middleware import Middleware
from starlette.middleware.cors import CORSMiddleware
from starlette.requests import Request
from starlette.responses import Response

from variated.api.auth import Guard
from variated.api.capacity import Capacity
from variated.api.openapi.document import document
from variated.api.openapi.pages import documentation_routes
from variated.api.problems import Problems, problem
from variated.api.routes import catalogues, functions, health, manifest, streams, variates, workloads
from variated.api.routing import Dispatcher, no_such_path
from variated.api.telemetry import Telemetry
from variated.api.warmup import warm_up
from variated.errors import VariatedError
from variated.registry.service import Registry
from variated.settings import Settings
from variated.web import explorer_routes

ROUTERS = [
    module.router for module in (variates, functions, workloads, catalogues, streams, manifest, health)
]


def create_app(settings: Settings) -> FastAPI:
    warm_up()
    registry = Registry(settings.database_url, settings.limits)
    capacity = Capacity(settings)

    @asynccontextmanager
    async def lifespan(app: FastAPI) -> AsyncIterator[None]:
        try:
            async with registry.running():
                yield
        finally:
            capacity.close()

    # Pages are ordinary Starlette routes. They get whatever the dispatcher has no operation for.
    pages = [*explorer_routes(), *documentation_routes(document(ROUTERS))]
    app = FastAPI(
        routes=pages,
        openapi_url=None,
        lifespan=lifespan,
        # `Telemetry` does this job, and FastAPI's search for exporters would be repeated at every request.
        telemetry={"tracing": False, "metrics": False, "logs": False},
        exception_handlers={HTTPException: _refuse_page},
        middleware=[
            Middleware(Telemetry, settings),
            *_cors(settings.cors_origins),
            Middleware(Problems),
            Middleware(Guard, keys=settings.keys, origins=settings.cors_origins),
            Middleware(Dispatcher, ROUTERS, settings, capacity),
        ],
    )
    app.state.registry = registry
    return app


def _cors(origins: list[str]) -> list[Middleware]:
    if not origins:
        return []
    operations = [operation for router in ROUTERS for operation in router.operations]
    exposed = {header.name for operation in operations for header in operation.contract.reply_headers}
    cors = Middleware(
        CORSMiddleware,
        allow_origins=origins,
        allow_methods=sorted({operation.method for operation in operations}),
        allow_headers=["Authorization", "Idempotency-Key", "If-None-Match", "X-Request-Id"],
        expose_headers=sorted({*exposed, "Retry-After", "X-Request-Id"}),
    )
    return [cors]


async def _refuse_page(request: Request, error: HTTPException) -> Response:
    if error.status_code == 404:
        return problem(404, no_such_path(request.scope["path"], ROUTERS))
    return problem(
        error.status_code, VariatedError(f"{error.detail}. Pages take a plain GET."), error.headers
    )
