"""Reproducible random variates and distribution functions over HTTP."""

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from variated.client import Client

__all__ = ["Client"]


def __getattr__(name: str) -> object:
    # Imported on demand, so that the server and the command line do not load httpx.
    if name == "Client":
        from variated.client import Client

        return Client
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
