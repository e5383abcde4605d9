"""One module for each group of endpoints. Its `router` is served, and its docstring describes the tag."""

import functools
import importlib
import pkgutil
from types import ModuleType

from fastapi.routing import APIRoute

# A request pays for each route that is tried before its own.
_BUSIEST = ("variates", "streams", "studies")


@functools.cache
def route_modules() -> list[ModuleType]:
    names = sorted(module.name for module in pkgutil.iter_modules(__path__))
    names.sort(key=lambda name: _BUSIEST.index(name) if name in _BUSIEST else len(_BUSIEST))
    return [importlib.import_module(f"{__name__}.{name}") for name in names]


def api_routes() -> list[APIRoute]:
    """The routes that the OpenAPI document describes."""
    routes = (route for module in route_modules() for route in module.router.routes)
    return [route for route in routes if isinstance(route, APIRoute) and route.include_in_schema]
