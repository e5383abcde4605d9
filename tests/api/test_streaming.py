import asyncio

import pytest

from tests.support.wire import eventually, get, needs_proc, processor_seconds, reply_on, resident_megabytes
from variated.api.app import create_app
from variated.api.request import ApiRequest
from variated.api.route import TolerantRoute
from variated.api.streaming import Streamed


def log_line(server, request_id):
    return next((line for line in server.log.splitlines() if f'"{request_id}"' in line), "")


@needs_proc
@pytest.mark.parametrize("suffix", [".bin", ""])
def test_a_huge_reply_takes_little_memory_and_ends_with_its_client(server, suffix):
    before = resident_megabytes(server.pid)
    with (
        get(server, f"/v1/variates{suffix}?distribution=uniform&count=1e9") as connection,
        reply_on(connection) as reply,
    ):
        for _ in range(200):
            reply.read(2**20)
        assert resident_megabytes(server.pid) - before < 50
    eventually(lambda: '"status":499' in log_line(server, reply.headers["X-Request-Id"]))


@needs_proc
def test_a_first_pass_ends_with_its_client(server):
    left = server.log.count('"status":499')
    before = processor_seconds(server.pid)
    with get(server, "/v1/variates.bin?distribution=normal&method=rejection&count=1e9"):
        eventually(lambda: processor_seconds(server.pid) > before + 0.2)
    eventually(lambda: server.log.count('"status":499') > left)
    # Counting to the end would take over ten seconds of processor time.
    assert processor_seconds(server.pid) - before < 3


def messages_of_a_reply_that_fails_after(megabytes):
    def pieces():
        yield from [bytes(2**20)] * megabytes
        raise ArithmeticError

    async def fail(request: ApiRequest):
        return Streamed(request, pieces(), {}, "text/plain")

    app, sent = create_app(), []
    app.router.add_api_route("/fail", fail, route_class_override=TolerantRoute)

    async def send(message):
        sent.append(message)

    scope = {"type": "http", "method": "GET", "path": "/fail", "headers": [], "query_string": b""}
    try:
        asyncio.run(app(scope, asyncio.Event().wait, send))
    except ArithmeticError:
        sent.append("connection broken")
    return sent


def test_a_failure_in_mid_reply_breaks_the_connection():
    start, *bodies, end = messages_of_a_reply_that_fails_after(3)
    assert (start["status"], end) == (200, "connection broken")
    assert {body["more_body"] for body in bodies} == {True}


def test_a_failure_before_the_first_byte_is_a_problem():
    start, body = messages_of_a_reply_that_fails_after(0)
    assert start["status"] == 500 and b"X-Request-Id" in body["body"]
