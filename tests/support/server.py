"""A real `variated serve` in a subprocess, on a free loopback port."""

import os
import signal
import socket
import subprocess
import sys
import time
from contextlib import suppress
from pathlib import Path

import httpx

START_SECONDS = 180
STOP_SECONDS = 30
COMMAND = [sys.executable, "-m", "variated"]


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


def environment(**settings):
    """This process's environment with only the given `VARIATED_*` settings, named in lower case."""
    inherited = {name: value for name, value in os.environ.items() if not name.startswith("VARIATED_")}
    return inherited | {f"VARIATED_{name.upper()}": str(value) for name, value in settings.items()}


class Server:
    """Use as a context manager. The log, and by default the registry, are kept in `folder`."""

    def __init__(self, folder, *, workers=1, env=None, **settings):
        self.port = free_port()
        self.url = f"http://127.0.0.1:{self.port}"
        self.http = httpx.Client(base_url=self.url, timeout=60, trust_env=False)
        self._log = Path(folder) / f"server-{self.port}.log"
        self._command = [*COMMAND, "serve", "--port", str(self.port), "--workers", str(workers)]
        settings.setdefault("database_url", f"sqlite:///{folder}/registry.db")
        self._environment = environment(**settings) | (env or {})
        self._process = None

    def __enter__(self):
        return self.start()

    def __exit__(self, *_):
        self.http.close()
        self.stop()

    @property
    def pid(self):
        return self._process.pid

    @property
    def log(self):
        return self._log.read_text()

    def start(self):
        """Start, or start again on the same port, and wait for the first answer."""
        with self._log.open("ab") as log:
            self._process = subprocess.Popen(
                self._command, env=self._environment, stdout=log, stderr=log, start_new_session=True
            )
        deadline = time.monotonic() + START_SECONDS
        while self._process.poll() is None and time.monotonic() < deadline:
            with suppress(httpx.TransportError):
                self.http.get("/healthz")
                return self
            time.sleep(0.05)
        self.kill()
        raise RuntimeError(f"The server did not start:\n{self.log}")

    def stop(self):
        """Send SIGTERM and return the exit status."""
        self.terminate()
        return self.wait()

    def terminate(self):
        self._process.terminate()

    def wait(self):
        try:
            return self._process.wait(STOP_SECONDS)
        except subprocess.TimeoutExpired:
            self.kill()
            raise

    def kill(self):
        """`kill -9` the server and its workers."""
        with suppress(ProcessLookupError):
            os.killpg(self.pid, signal.SIGKILL)
        self._process.wait()
