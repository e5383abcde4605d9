"""What each server process does before it takes requests."""

import ctypes
import gc
import logging
import multiprocessing
import platform
import signal
import sys
import threading

from starlette.types import ASGIApp, Message, Receive, Scope, Send
from uvicorn.config import STARTUP_FAILURE

from variated import logs
from variated.api.app import create_app
from variated.errors import VariatedError
from variated.logs.output import standard_error
from variated.server.lingering import serve_lingering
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
    threading.Thread(target=_stop_with_supervisor, name="supervisor-watch", daemon=True).start()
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
    address = f"unix:{settings.uds}" if settings.uds else f"http://{host}:{settings.port}"

    async def serve(scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] == "http":
            await serve_lingering(app, scope, receive, send)
            return

        async def announce(message: Message) -> None:
            if message["type"] == "lifespan.startup.complete":
                ready = "Ready on %s (explorer at /, routes at /docs). Streams are kept in %s"
                logger.info(ready, address, app.state.registry.location)
            elif message["type"] == "lifespan.shutdown.complete":
                # A supervised worker ends by a signal, which runs no exit handler.
                standard_error().flush()
            elif isinstance(failure := sys.exception(), VariatedError):
                # Starlette sends a traceback, but an error of ours already says what to do.
                message = {**message, "message": failure.detail}
            await send(message)

        await app(scope, receive, announce)

    return serve


def _tune_malloc() -> None:
    mallopt = ctypes.CDLL(None).mallopt
    # With a heap for each thread, every thread would keep the room of the tables that it once built.
    mallopt(_M_ARENA_MAX, 1)
    # Otherwise a download's blocks go back to the kernel, and each new one is faulted in page by page.
    mallopt(_M_MMAP_THRESHOLD, 2**24)
    mallopt(_M_TRIM_THRESHOLD, 2**25)


def _stop_with_supervisor() -> None:
    """A killed supervisor cannot tell its workers, and they would keep the port."""
    if supervisor := multiprocessing.parent_process():
        supervisor.join()
        signal.raise_signal(signal.SIGTERM)
