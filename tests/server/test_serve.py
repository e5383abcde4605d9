import json
import socket
import subprocess
from pathlib import Path

import httpx
import pytest
from prometheus_client.parser import text_string_to_metric_families

from tests.support.server import COMMAND, Server, environment
from tests.support.wire import eventually, get, reply_on
from variated.settings import PREFIX, Settings

KEY = {"Authorization": "Bearer open-sesame-0123456789"}
ORIGIN = "https://lab.example.org"
DRAW = "/v1/variates?distribution=normal&seed=1&count=5"


@pytest.fixture(scope="module")
def deployed(tmp_path_factory):
    settings = {"api_keys": "lab:open-sesame-0123456789", "cors_origins": f"{ORIGIN}/", "max_value": 5}
    with Server(tmp_path_factory.mktemp("deployed"), workers=2, **settings) as server:
        eventually(lambda: server.log.count("Ready on") == 2, seconds=120)
        yield server


def failure(*arguments, **settings):
    command = [*COMMAND, "serve", *arguments]
    ended = subprocess.run(command, env=environment(**settings), capture_output=True, text=True, timeout=180)
    assert ended.returncode != 0 and "Traceback" not in ended.stderr
    return ended.stderr


def metric(server, name, **labels):
    families = text_string_to_metric_families(server.http.get("/metrics").text)
    samples = [sample for family in families for sample in family.samples]
    return sum(sample.value for sample in samples if (sample.name, sample.labels) == (name, labels))


def test_a_bad_setting_is_named():
    assert "VARIATED_MAX_VALUES" in failure(max_values="many")


def test_a_bad_database_is_named_without_its_password():
    message = failure("--port", "0", database_url="oracle://scott:tiger@127.0.0.1/db")
    assert "VARIATED_DATABASE_URL" in message and "tiger" not in message


def test_a_port_in_use_is_named():
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        assert f"Port {port} is in use" in failure("--port", str(port))


def test_a_misspelt_setting_gets_a_warning(deployed):
    assert "Did you mean 'max_values'?" in deployed.log


def test_every_setting_is_documented():
    page = (Path(__file__).parents[2] / "docs/reference/configuration.md").read_text(encoding="utf-8")
    assert [name for name in Settings.model_fields if f"`{PREFIX}{name.upper()}`" not in page] == []


def test_metrics_add_up_over_workers(deployed):
    drawn = {"operation": "drawByQuery", "status": "200"}
    before = metric(deployed, "variated_requests_total", **drawn)
    workers = set()

    def draw_on_a_new_connection():
        reply = deployed.http.get(DRAW, headers=KEY | {"Connection": "close"})
        workers.add(reply.headers["X-Request-Id"].partition("-")[0])
        replies.append(reply)
        return len(workers) == 2

    replies = []
    eventually(draw_on_a_new_connection)
    eventually(lambda: metric(deployed, "variated_requests_total", **drawn) == before + len(replies))


def test_labels_hold_nothing_from_the_request(deployed):
    deployed.http.get("/v1/streams/unheard-of", headers=KEY)
    deployed.http.get("/unheard-of")
    eventually(lambda: metric(deployed, "variated_requests_total", operation="other", status="404") == 1)
    assert "unheard" not in deployed.http.get("/metrics").text


def test_a_request_is_logged_under_its_id_without_its_key(deployed):
    reply = deployed.http.get("/v1/a%0Ab", headers=KEY | {"X-Request-Id": "run-17"})
    assert reply.headers["X-Request-Id"] == "run-17"
    eventually(lambda: "run-17" in deployed.log)
    [entry] = [entry for entry in map(json.loads, deployed.log.splitlines()) if "run-17" in entry.values()]
    assert (entry["method"], entry["path"], entry["status"]) == ("GET", "/v1/a\nb", 404)
    assert "sesame" not in deployed.log


def test_with_keys_shared_caches_keep_out(deployed):
    assert deployed.http.get(DRAW, headers=KEY).headers["Cache-Control"].startswith("private")


def test_cors_covers_errors_and_is_off_by_default(deployed, http):
    refused = deployed.http.get(DRAW, headers={"Origin": ORIGIN})
    assert (refused.status_code, refused.headers["Access-Control-Allow-Origin"]) == (401, ORIGIN)
    assert "Variated-Next-Offset" in refused.headers["Access-Control-Expose-Headers"]
    assert "Access-Control-Allow-Origin" not in http.get(DRAW, headers={"Origin": ORIGIN}).headers


def test_sigterm_finishes_a_reply_and_visibly_cuts_an_endless_one(tmp_path):
    with Server(tmp_path, shutdown_seconds=2) as server:
        bulk = "/v1/variates.txt?distribution=uniform&count="
        with (
            get(server, bulk + "1e6") as connection,
            reply_on(connection) as short,
            server.http.stream("GET", bulk + "1e9") as endless,
        ):
            server.terminate()
            assert short.read().count(b"\n") == 10**6
            assert server.wait() == 0
            with pytest.raises(httpx.TransportError):
                endless.read()
        assert "Traceback" not in server.log
