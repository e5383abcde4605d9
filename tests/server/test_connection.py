"""What we need of uvicorn, and what we add to it."""

import json
import socket
import sys
from contextlib import suppress

import pytest
from uvicorn.protocols.http.httptools_impl import HttpToolsProtocol

from tests.support.server import Server
from tests.support.wire import connect, eventually, reply_on
from variated.server.connection import Connection
from variated.server.launch import http_protocol

LINES = "/v1/variates.txt?distribution=uniform&seed=1&count="


def until_closed(connection):
    return b"".join(iter(lambda: connection.recv(2**16), b""))


def test_an_http_1_0_client_gets_values_without_chunk_sizes(server):
    with connect(server, f"GET {LINES}3e5 HTTP/1.0\r\n\r\n".encode()) as connection:
        head, _, body = until_closed(connection).partition(b"\r\n\r\n")
    assert b"chunked" not in head and body == server.http.get(f"{LINES}3e5").content


def test_a_crash_does_not_look_like_the_end_to_an_http_1_0_client(tmp_path):
    with Server(tmp_path) as server, connect(server, f"GET {LINES}1e9 HTTP/1.0\r\n\r\n".encode()) as client:
        assert len(client.recv(2**16, socket.MSG_WAITALL)) > 0
        server.kill()
        with pytest.raises(ConnectionResetError):
            until_closed(client)


def test_a_pipelined_reply_ends_with_its_client(server):
    requests = f"GET {LINES}1e9 HTTP/1.1\r\nX-Request-Id: piped\r\n\r\nGET /healthz HTTP/1.1\r\n\r\n"
    logged = len(server.log)
    with connect(server, requests.encode()) as connection:
        connection.recv(2**16)
    eventually(lambda: '"piped"' in server.log)
    assert "Traceback" not in server.log[logged:]


def test_a_body_is_sent_for_after_expect_100(server):
    """As curl and .NET send large bodies."""
    body = b'{"distribution": {"name": "normal"}, "at": 0}'
    head = b"POST /v1/cdf HTTP/1.1\r\nExpect: 100-continue\r\nContent-Length: %d\r\n\r\n" % len(body)
    with connect(server, head) as connection:
        assert connection.recv(100) == b"HTTP/1.1 100 Continue\r\n\r\n"
        connection.sendall(body)
        assert json.load(reply_on(connection)) == {"values": [0.5]}


def test_a_client_that_asked_to_close_still_reads_an_early_refusal(server):
    """As Python's urllib sends a body: all of it, before it reads."""
    size = 40 * 2**20
    head = b"POST /v1/cdf HTTP/1.1\r\nConnection: close\r\nContent-Length: %d\r\n\r\n" % size
    with connect(server, head + bytes(size)) as connection:
        assert until_closed(connection).startswith(b"HTTP/1.1 413 ")


@pytest.mark.parametrize("sent", [0, 40 * 2**20], ids=["waiting to be asked", "not waiting"])
def test_a_refusal_of_expect_100_ends_the_connection(server, sent):
    """Otherwise the client's next request would be read as the body that it never sent."""
    head = b"POST /v1/cdf HTTP/1.1\r\nExpect: 100-continue\r\nContent-Length: %d\r\n\r\n" % (40 * 2**20)
    with connect(server, head + bytes(sent)) as connection:
        response = reply_on(connection)
        assert (json.load(response)["status"], response.headers["Connection"]) == (413, "close")


def test_a_client_that_never_speaks_is_dropped(tmp_path):
    with Server(tmp_path, keep_alive_seconds=1, stall_seconds=0.2) as server, connect(server) as connection:
        assert until_closed(connection) == b""


def test_an_endless_head_is_refused(server):
    with connect(server, b"GET / HTTP/1.1\r\n") as connection:
        with suppress(ConnectionError):
            connection.sendall(b"X-Filler: %s\r\n" % (b"x" * 2**21))
        assert reply_on(connection).status == 431


def test_a_uvicorn_without_one_of_our_hooks_serves_with_its_own_protocol(monkeypatch, caplog):
    assert http_protocol() is Connection
    monkeypatch.delattr(HttpToolsProtocol, "_start_asgi_task")
    assert http_protocol() == "h11" and "lacks _start_asgi_task" in caplog.text


def test_so_does_one_without_the_module(monkeypatch):
    monkeypatch.delitem(sys.modules, Connection.__module__)
    monkeypatch.setitem(sys.modules, HttpToolsProtocol.__module__, None)
    assert http_protocol() == "h11"
