"""Reproducible random variates and distribution functions over HTTP."""

import importlib
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from variated.api.app import create_app
    from variated.client import Client
    from variated.local import Local

__all__ = ["Client", "Local", "create_app"]

_HOMES = {"Client": "variated.client", "Local": "variated.local", "create_app": "variated.api.app"}


def __getattr__(name: str) -> object:
    # Imported on demand, so that the client loads no compiler, and the server no httpx.
    if name in _HOMES:
        return getattr(importlib.import_module(_HOMES[name]), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
