"""From settings to a running server: claim the address, compile once, then start the workers."""

import importlib
import ipaddress
import logging
import os
import signal
import socket
import sys
import tempfile
import time
from contextlib import suppress
from typing import Any

import uvicorn
from uvicorn.config import STARTUP_FAILURE
from uvicorn.supervisors import Multiprocess

from variated import logs
from variated.server import listeners
from variated.settings import PREFIX, Settings, setting_warnings

_OPEN_FILES = 10_240
# Writable even in a container with a read-only root.
_SHARED_MEMORY = "/dev/shm"
# A worker answers its supervisor only once it has imported the app, which is slow on a busy machine.
_WORKER_SILENCE_SECONDS = 60

logger = logging.getLogger(__name__)


def launch(settings: Settings) -> None:
    logs.configure(settings)
    for warning in setting_warnings(settings):
        logger.warning(warning)
    keys = settings.keys
    _allow_many_connections()
    with (
        listeners.unix(settings.uds, _load_kernels)
        if settings.uds
        else listeners.tcp(settings.host, settings.port, _load_kernels)
    ) as listener:
        address, port = ("127.0.0.1", 0) if settings.uds else listener.getsockname()[:2]
        if not keys and not ipaddress.ip_address(address).is_loopback:
            logger.warning(
                "Serving beyond loopback without keys: anyone who can reach this port can move or delete "
                "registered streams. Set VARIATED_API_KEYS."
            )
        # Workers read their settings from the environment.
        options = settings.model_dump(include={"host", "uds", "root_path", "workers"}, exclude_none=True)
        for name, value in {**options, "port": port}.items():
            os.environ[PREFIX + name.upper()] = str(value)
        # Uvicorn raises the signal again once it has finished the responses in progress.
        signal.signal(signal.SIGTERM, lambda *_: sys.exit(0))
        _serve(settings, listener)


def _allow_many_connections() -> None:
    """At the usual 1,024 open files, a few idle connection pools would lock everyone else out."""
    if sys.platform != "win32":
        import resource

        soft, hard = resource.getrlimit(resource.RLIMIT_NOFILE)
        if 0 <= soft < _OPEN_FILES:
            with suppress(ValueError, OSError):
                wanted = _OPEN_FILES if hard == resource.RLIM_INFINITY else min(hard, _OPEN_FILES)
                resource.setrlimit(resource.RLIMIT_NOFILE, (wanted, hard))


def _load_kernels() -> None:
    # Nothing needs closing yet, and the compiler's callbacks would swallow an exception.
    signal.signal(signal.SIGTERM, lambda *_: os._exit(0))
    logger.info("Loading the numerical kernels. The first start compiles them, in about half a minute.")
    began = time.monotonic()
    importlib.import_module("variated.api.app")
    logger.info("Loaded in %.1f s.", time.monotonic() - began)


def http_protocol() -> Any:
    """Ours, or else uvicorn's h11: its httptools one drops Java's bodies and sends chunks to HTTP/1.0."""
    try:
        from variated.server.connection import Connection, missing_hooks

        if not (missing := ", ".join(missing_hooks())):
            return Connection
    except ImportError as error:
        missing = str(error.name)
    logger.warning(
        "uvicorn %s lacks %s, so its own h11 protocol is used. That is slower, and does not drop stalled "
        "clients. Upgrade variated, or install uvicorn 0.58.",
        uvicorn.__version__,
        missing,
    )
    return "h11"


class _Supervisor(Multiprocess):
    def terminate_all(self) -> None:
        # While this copy stayed open, the system would accept connections that no worker serves.
        for listener in self.sockets:
            listener.close()
        super().terminate_all()


def _serve(settings: Settings, listener: socket.socket) -> None:
    config = uvicorn.Config(
        "variated.server.worker:worker_app",
        factory=True,
        http=http_protocol(),
        ws="none",
        lifespan="on",
        root_path=settings.root_path,
        workers=settings.workers,
        backlog=listeners.BACKLOG,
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
    parent = _SHARED_MEMORY if os.access(_SHARED_MEMORY, os.W_OK) else None
    with tempfile.TemporaryDirectory(prefix="variated-metrics-", dir=parent) as folder:
        os.environ["PROMETHEUS_MULTIPROC_DIR"] = folder
        supervisor = _Supervisor(config, [listener])
        supervisor.run()
    if any(worker.exitcode == STARTUP_FAILURE for worker in supervisor.processes):
        sys.exit(STARTUP_FAILURE)
