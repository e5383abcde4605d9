"""The client behind a proxy that passes each request on, and then spoils the answer."""

import threading
from http.server import BaseHTTPRequestHandler, HTTPServer
from types import SimpleNamespace

import pytest

from tests.support.server import free_port
from variated import Client, errors
from variated.client import transport

UNIFORM = {"name": "uniform"}


class Spoiler(BaseHTTPRequestHandler):
    def relay(self):
        body = self.rfile.read(int(self.headers.get("Content-Length", 0)))
        reply = self.server.upstream.request(
            self.command, self.path, content=body, headers=self.headers.items()
        )
        fault = self.server.faults.pop(0) if self.server.faults else None
        if fault == "lost":
            return
        reply, self.server.last = self.server.last if fault in ("stale", "cached") else reply, reply
        self.send_response_only(503 if fault == "busy" else reply.status_code)
        self.send_header("Retry-After", "3")
        self.send_header("Content-Length", len(reply.content))
        for name, value in reply.headers.items():
            if name.startswith("variated-") or (name == "x-request-id" and fault != "cached"):
                self.send_header(name, value)
        self.end_headers()
        self.wfile.write(reply.content[:-8] if fault == "cut" else reply.content)

    do_GET = do_POST = do_PUT = relay


@pytest.fixture
def pauses(monkeypatch):
    taken = []
    monkeypatch.setattr(transport, "time", SimpleNamespace(sleep=taken.append))
    return taken


@pytest.fixture
def proxy(http, pauses):
    with HTTPServer(("127.0.0.1", 0), Spoiler) as proxy, Client(f"127.0.0.1:{proxy.server_port}") as client:
        proxy.upstream, proxy.faults, proxy.client, proxy.last = http, [], client, None
        threading.Thread(target=proxy.serve_forever, args=[0.01]).start()
        yield proxy
        proxy.shutdown()


def test_retries_move_the_cursor_once(proxy, pauses):
    stream = proxy.client.stream("retried", seed=1)
    proxy.faults += ["busy", "lost", "cut", None, "lost"]
    values = stream.variates(UNIFORM, 5)
    state = stream.seek(next_substream=True)
    assert (state["substream"], state["draws"]) == (1, 1)
    assert values.tolist() == proxy.client.variates(UNIFORM, 5, seed=1, stream_name="retried").tolist()
    assert len(pauses) == 4 and pauses[0] == 3


def test_the_answer_to_another_request_is_not_used(proxy, client):
    proxy.faults += [None, "stale"]
    proxy.client.variates(UNIFORM, 3, seed=1)
    assert proxy.client.variates(UNIFORM, 3, seed=1, stream=1)[0] == client.variates(
        UNIFORM, seed=1, stream=1
    )


def test_a_mismatch_is_asked_for_again(proxy, client):
    proxy.faults += [None, "cached", "cached"]
    for seed in (1, 2):
        assert proxy.client.variates(UNIFORM, seed=seed) == client.variates(UNIFORM, seed=seed)
    proxy.faults[:] = ["cached"]
    assert proxy.client.iterate(UNIFORM, seed=3).next() == client.variates(UNIFORM, seed=3)[0]


def test_a_refusal_is_not_retried(proxy, pauses):
    with pytest.raises(errors.InvalidInput):
        proxy.client.variates(UNIFORM, -1)
    assert not pauses


def test_a_broken_export_starts_again_and_spares_what_the_file_held(proxy, http, tmp_path):
    proxy.client.stream("exported", seed=1)
    path = tmp_path / "log"
    path.write_bytes(b"earlier\n")
    proxy.faults += ["cut", "cut"]
    with path.open("ab") as file:
        # As the shell's >> leaves it.
        file.seek(0)
        proxy.client.export_manifest(file, "exported")
    assert path.read_bytes() == b"earlier\n" + http.get("/v1/manifest?prefix=exported").content


def test_it_gives_up_with_the_cause(pauses):
    with (
        Client(f"127.0.0.1:{free_port()}", retries=2) as client,
        pytest.raises(errors.Unavailable, match="running"),
    ):
        client.variates(UNIFORM)
    assert len(pauses) == 2
