"""From settings to a running server: claim the port, compile once, then start the workers."""

import errno
import importlib
import ipaddress
import logging
import os
import signal
import socket
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress

import uvicorn
from uvicorn.config import STARTUP_FAILURE
from uvicorn.supervisors import Multiprocess

from variated import logs
from variated.errors import InvalidInput
from variated.settings import PREFIX, Settings, stray_variables

_BACKLOG = 2048
_OPEN_FILES = 10_240
_SHARED_MEMORY = "/dev/shm"
# A worker answers its supervisor only once it has imported the app, which is slow on a busy machine.
_WORKER_SILENCE_SECONDS = 60

logger = logging.getLogger(__name__)


def launch(settings: Settings) -> None:
    logs.configure(settings)
    for warning in stray_variables():
        logger.warning(warning)
    keys = settings.keys
    with _bound_socket(settings.host, settings.port) as listener:
        address, port = listener.getsockname()[:2]
        if not keys and not ipaddress.ip_address(address).is_loopback:
            logger.warning(
                "Serving beyond loopback without keys: anyone who can reach this port can move or delete "
                "registered streams. Set VARIATED_API_KEYS."
            )
        # Workers read their settings from the environment.
        for name, value in {"HOST": settings.host, "PORT": port, "WORKERS": settings.workers}.items():
            os.environ[PREFIX + name] = str(value)
        _allow_many_connections()
        _load_kernels(settings)
        # Uvicorn raises the signal again once it has finished the replies in progress.
        signal.signal(signal.SIGTERM, lambda *_: sys.exit(0))
        listener.listen(_BACKLOG)
        _serve(settings, listener)


def _bound_socket(host: str, port: int) -> socket.socket:
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    listener = socket.socket(family, socket.SOCK_STREAM, socket.IPPROTO_TCP)
    # On Windows this option would let two servers share the port.
    listener.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, sys.platform != "win32")
    try:
        listener.bind((host, port))
    except (OSError, TypeError) as error:
        listener.close()
        if getattr(error, "errno", None) == errno.EADDRINUSE:
            problem = f"Port {port} is in use on {host}. Stop what is using it, or pick another with --port."
        else:
            problem = f"Cannot listen on {host} port {port}: {error}. Check --host and --port."
        raise InvalidInput(problem) from None
    return listener


def _allow_many_connections() -> None:
    """At the usual 1,024 open files, a few idle connection pools would lock everyone else out."""
    if sys.platform != "win32":
        import resource

        soft, hard = resource.getrlimit(resource.RLIMIT_NOFILE)
        if 0 <= soft < _OPEN_FILES:
            with suppress(ValueError, OSError):
                wanted = _OPEN_FILES if hard == resource.RLIM_INFINITY else min(hard, _OPEN_FILES)
                resource.setrlimit(resource.RLIMIT_NOFILE, (wanted, hard))


def _load_kernels(settings: Settings) -> None:
    # Nothing needs closing yet, and the compiler's callbacks would swallow an exception.
    signal.signal(signal.SIGTERM, lambda *_: os._exit(0))
    logger.info("Loading the numerical kernels. The first start compiles them, in about half a minute.")
    began = time.monotonic()
    importlib.import_module("variated.api.app")
    logger.info("Loaded in %.1f s. Starting %d worker(s).", time.monotonic() - began, settings.workers)


def _serve(settings: Settings, listener: socket.socket) -> None:
    config = uvicorn.Config(
        "variated.server.worker:worker_app",
        factory=True,
        http="variated.server.connection:Connection",
        ws="none",
        lifespan="on",
        workers=settings.workers,
        backlog=_BACKLOG,
        log_config=None,
        access_log=False,
        proxy_headers=False,
        server_header=False,
        timeout_keep_alive=settings.keep_alive_seconds,
        # Connections are broken off a second before this.
        timeout_graceful_shutdown=settings.shutdown_seconds + 1,
        timeout_worker_healthcheck=_WORKER_SILENCE_SECONDS,
    )
    if settings.workers == 1:
        uvicorn.Server(config).run([listener])
        return
    with _shared_metrics():
        supervisor = Multiprocess(config, [listener])
        supervisor.run()
    if any(worker.exitcode == STARTUP_FAILURE for worker in supervisor.processes):
        sys.exit(STARTUP_FAILURE)


@contextmanager
def _shared_metrics() -> Iterator[None]:
    from variated.api.metrics import SHARED_FOLDER_VARIABLE

    # Shared memory is writable even in a container with a read-only root.
    parent = _SHARED_MEMORY if os.access(_SHARED_MEMORY, os.W_OK) else None
    with tempfile.TemporaryDirectory(prefix="variated-metrics-", dir=parent) as folder:
        os.environ[SHARED_FOLDER_VARIABLE] = folder
        yield
