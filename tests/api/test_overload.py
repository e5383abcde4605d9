import json
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack
from http.client import IncompleteRead

import pytest

from tests.support.server import Server
from tests.support.wire import connect, eventually, get, reply_on

BULK = "/v1/variates.bin?distribution=uniform&seed=1&count="
BODY_LIMIT = 200_000


@pytest.fixture(scope="module")
def cramped(tmp_path_factory):
    limits = {"max_downloads": 2, "max_body_bytes": BODY_LIMIT, "max_entries": 1000, "max_values": 10**8}
    with Server(tmp_path_factory.mktemp("cramped"), queue_seconds=0.5, stall_seconds=1, **limits) as server:
        yield server


def test_an_ordinary_burst_queues_and_succeeds(http):
    with ThreadPoolExecutor(48) as clients:
        sizes = clients.map(lambda _: len(http.get(BULK + "1e6").content), range(48))
        assert set(sizes) == {8_000_000}


def test_stalled_readers_hold_up_only_bulk_work_and_are_dropped(cramped):
    with ExitStack() as stack:
        connections = [stack.enter_context(get(cramped, BULK + "1e8")) for _ in range(2)]
        stalled = [stack.enter_context(reply_on(connection)) for connection in connections]
        excess = cramped.http.get(BULK + "1e6")
        assert (excess.status_code, excess.json()["status"], excess.headers["Retry-After"]) == (503, 503, "2")
        for small in ("/healthz", BULK + "100", "/v1/variates?distribution=gamma&shape=3.25&scale=1"):
            assert cramped.http.get(small).status_code == 200
        eventually(lambda: cramped.log.count('"status":499') == 2)
        assert cramped.http.get(BULK + "1e6").status_code == 200
        with pytest.raises((IncompleteRead, ConnectionError)):
            stalled[0].read()


def test_a_stalled_upload_is_dropped(cramped):
    with connect(cramped, b"POST /v1/cdf HTTP/1.1\r\nContent-Length: 100\r\n\r\n{") as connection:
        assert json.load(reply_on(connection))["status"] == 408


def test_a_declared_length_over_the_limit_is_refused_unread(cramped):
    head = b"POST /v1/cdf HTTP/1.1\r\nContent-Length: %d\r\n\r\n" % (BODY_LIMIT + 1)
    with connect(cramped, head) as connection:
        assert "200,000 bytes" in json.load(reply_on(connection))["detail"]


@pytest.mark.parametrize(("extra", "status"), [(0, 200), (1, 413)])
def test_the_limit_holds_for_a_body_without_a_length(cramped, extra, status):
    body = b'{"distribution": {"name": "normal"}}'.ljust(BODY_LIMIT + extra)
    # More requests than may hold such bodies at once, so a place that is not given back would show.
    for _ in range(6):
        assert cramped.http.post("/v1/variates", content=iter([body])).status_code == status


def test_limits_are_settings(cramped):
    assert "100,000,000" in cramped.http.get(BULK + "100000001").json()["detail"]
    points = {"distribution": {"name": "normal"}, "at": [0] * 1000}
    assert cramped.http.post("/v1/cdf", json=points).json()["values"] == [0.5] * 1000
    assert "1,000" in cramped.http.post("/v1/cdf", json=points | {"at": [0] * 1001}).json()["detail"]
