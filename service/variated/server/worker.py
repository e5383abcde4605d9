"""What each server process does before it takes requests."""

import ctypes
import gc
import logging
import platform
import sys

from starlette.types import ASGIApp, Message, Receive, Scope, Send
from uvicorn.config import STARTUP_FAILURE

from variated import logs
from variated.api.app import create_app
from variated.errors import VariatedError
from variated.settings import load_settings

# How long the event loop waits for the interpreter lock while a thread runs Python. The default is 5 ms.
_SWITCH_SECONDS = 0.0005
# At the default of 700, the objects of requests still in progress are scanned again and again.
_OBJECTS_BETWEEN_COLLECTIONS = 5000
_M_TRIM_THRESHOLD, _M_MMAP_THRESHOLD, _M_ARENA_MAX = -1, -3, -8

logger = logging.getLogger(__name__)


def worker_app() -> ASGIApp:
    settings = load_settings()
    logs.configure(settings)
    if platform.libc_ver()[0] == "glibc":
        _tune_malloc()
    try:
        app = create_app(settings)
    except VariatedError as error:
        logger.error(error.detail)
        sys.exit(STARTUP_FAILURE)
    sys.setswitchinterval(_SWITCH_SECONDS)
    # A full collection of everything imported would stop the worker for a tenth of a second.
    gc.freeze()
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
    host = f"[{settings.host}]" if ":" in settings.host else settings.host
    url = f"http://{host}:{settings.port}"

    async def announcing(scope: Scope, receive: Receive, send: Send) -> None:
        async def announce(message: Message) -> None:
            if message["type"] == "lifespan.startup.complete":
                location = app.state.registry.location
                logger.info(
                    "Ready on %s (explorer at /, routes at /docs). Streams are kept in %s", url, location
                )
            # Starlette sends a traceback, but an error of ours already says what to do.
            failure = sys.exception() if message["type"] == "lifespan.startup.failed" else None
            if isinstance(failure, VariatedError):
                message = {**message, "message": failure.detail}
            await send(message)

        await app(scope, receive, announce if scope["type"] == "lifespan" else send)

    return announcing


def _tune_malloc() -> None:
    mallopt = ctypes.CDLL(None).mallopt
    # With a heap for each thread, every thread would keep the room of the tables that it once built.
    mallopt(_M_ARENA_MAX, 1)
    # Otherwise a download's blocks go back to the kernel, and each new one is faulted in page by page.
    mallopt(_M_MMAP_THRESHOLD, 2**24)
    mallopt(_M_TRIM_THRESHOLD, 2**25)
