"""The application: its routers, and the middleware that a request passes through."""

from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from functools import cache, partial

from fastapi import FastAPI
from fastapi.middleware.cors import CORSMiddleware
from fastapi.staticfiles import StaticFiles

from variated.api.auth import Keys
from variated.api.capacity import Capacity
from variated.api.handlers import EXCEPTION_HANDLERS, UnexpectedErrors
from variated.api.openapi.document import document
from variated.api.routes import api_routes, route_modules
from variated.api.telemetry import Telemetry
from variated.api.warmup import warm_up
from variated.registry.service import Registry
from variated.settings import Settings, load_settings
from variated.web import explorer_routes


def create_app(settings: Settings | None = None) -> FastAPI:
    """The service as an ASGI application, by default with the `VARIATED_*` settings.

    It can be mounted in another application, where its lifespan does not run.
    """
    settings = settings or load_settings()
    app = FastAPI(
        openapi_url=None,
        redirect_slashes=False,
        lifespan=_lifespan,
        exception_handlers=EXCEPTION_HANDLERS,
        # `Telemetry` does this job, and FastAPI's search for exporters would be repeated at every request.
        telemetry={"tracing": False, "metrics": False, "logs": False},
    )
    app.state.settings = settings
    app.state.keys = Keys(settings.keys)
    app.state.capacity = Capacity(settings)
    app.state.registry = Registry(settings.database_url, settings.limits)

    for module in route_modules():
        app.include_router(module.router)
    app.mount("/docs/assets", StaticFiles(packages=[("fastapi_swagger", "resources")]))
    app.routes.extend(explorer_routes())
    app.openapi = cache(partial(document, app))  # type: ignore[method-assign]

    # The last one added is the outermost.
    app.add_middleware(UnexpectedErrors)
    if settings.cors_origins:
        _allow_origins(app, settings.cors_origins)
    app.add_middleware(Telemetry, settings)
    warm_up(app)
    return app


@asynccontextmanager
async def _lifespan(app: FastAPI) -> AsyncIterator[None]:
    try:
        async with app.state.registry.running():
            yield
    finally:
        app.state.capacity.close()


def _allow_origins(app: FastAPI, origins: list[str]) -> None:
    responses = [response for route in api_routes() for response in route.responses.values()]
    declared = {header for response in responses for header in response.get("headers", ())}
    app.add_middleware(
        CORSMiddleware,
        allow_origins=origins,
        allow_methods=sorted({method for route in api_routes() for method in route.methods or ()}),
        allow_headers=["Authorization", "Idempotency-Key", "If-None-Match", "X-Request-Id"],
        expose_headers=sorted({*declared, "Retry-After", "X-Request-Id"}),
    )
