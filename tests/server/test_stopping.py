"""A stopped server leaves nothing behind that accepts connections."""

import os
import signal
import subprocess
import sys
import tempfile
from pathlib import Path

import httpx
import pytest

from tests.support.server import COMMAND, Server, environment
from tests.support.wire import connect, eventually, get, reply_on

pytestmark = pytest.mark.skipif(os.name != "posix", reason="needs Unix's signals and sockets")

HEALTH_CHECK = Path(__file__).parents[2] / "deploy/image/healthcheck"
BULK = "/v1/variates.txt?distribution=uniform&count=1e6"


def refuses(server):
    try:
        connect(server).close()
    except ConnectionError:
        return True
    return False


@pytest.mark.parametrize("stop", [signal.SIGTERM, signal.SIGKILL])
def test_the_port_closes_while_workers_finish_their_responses(tmp_path, stop):
    with Server(tmp_path, workers=2, shutdown_seconds=60) as server:
        try:
            with get(server, BULK) as connection, reply_on(connection) as unread:
                os.kill(server.pid, stop)
                eventually(lambda: refuses(server))
                assert unread.read().count(b"\n") == 10**6
            assert server.wait() == (0 if stop == signal.SIGTERM else -stop)
        finally:
            server.kill()
    assert "Traceback" not in server.log


def test_on_a_unix_socket_under_a_prefix_with_nobody_reading_the_log():
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "v.sock")
        env = environment(uds=path, root_path="/rng", database_url=f"sqlite:///{folder}/registry.db")

        def healthy():
            return subprocess.run([sys.executable, "-S", HEALTH_CHECK], env=env).returncode == 0

        assert not healthy()
        with (
            subprocess.Popen([*COMMAND, "serve"], env=env, stderr=subprocess.PIPE) as server,
            httpx.Client(transport=httpx.HTTPTransport(uds=str(path)), timeout=60) as http,
        ):
            try:
                eventually(path.exists, seconds=180)
                assert http.get("http://localhost/openapi.json").json()["servers"][0]["url"] == "/rng"
                # Their log lines are over twice what a pipe holds.
                for _ in range(400):
                    assert http.get("http://localhost/" + "x" * 250).status_code == 404
                assert healthy()
                server.terminate()
                assert server.wait(30) == 0 and not path.exists()
            finally:
                server.kill()
