from concurrent.futures import ThreadPoolExecutor

import httpx
import pytest

from tests.registry.calls import (
    EXPONENTIAL,
    REJECTION,
    StreamAt,
    assert_tiling,
    exported,
    ok,
    records_of,
    send,
)
from tests.support.server import Server
from tests.support.wire import eventually, get, reply_on


def at_once(replicas, stream, call, times, clients=12):
    with ThreadPoolExecutor(clients) as threads:
        return list(threads.map(lambda index: call(stream.through(replicas[index % 2]), index), range(times)))


def test_many_clients_tile_one_stream(replicas, stream):
    def draw(stream, index):
        return ok(stream.draw(REJECTION if index % 3 == 0 else EXPONENTIAL, count=1 + index % 17))

    assert_tiling(stream, at_once(replicas, stream, draw, 240))


@pytest.mark.parametrize("order", [EXPONENTIAL, REJECTION])
def test_duplicates_in_flight_get_one_draw(replicas, stream, order):
    answers = at_once(replicas, stream, lambda at, index: ok(at.draw(order, f"k{index // 6}", count=9)), 60)
    assert answers == [answer for answer in answers[::6] for _ in range(6)]
    assert_tiling(stream, answers[::6])


def test_one_of_many_gets_an_expected_offset(replicas, stream):
    statuses = at_once(replicas, stream, lambda at, _: at.draw(expected_offset=0).status_code, 12)
    assert sorted(statuses) == [200] + [409] * 11


def test_each_replication_gets_its_own_substream(replicas, stream):
    taken = at_once(replicas, stream, lambda at, _: ok(at.seek(next_substream=True))["substream"], 40)
    assert sorted(taken) == list(range(1, 41))


def test_one_of_many_creates_a_stream(replicas, api, name):
    replies = at_once(replicas, StreamAt(api, name), lambda at, _: at.put(), 12)
    assert sorted(reply.status_code for reply in replies) == [200] * 11 + [201]
    assert len({reply.json()["seed"] for reply in replies}) == 1


def test_an_export_under_load_is_whole(replicas, stream):
    def draw_or_export(at, index):
        return ok(at.draw()) if index % 5 else exported(at.http, at.name)

    for manifest in at_once(replicas, stream, draw_or_export, 60)[::5]:
        _, state, *draws, _ = records_of(manifest)
        assert state["offset"] == state["draws"] == len(draws)
        assert ok(send(stream.http, manifest))["new_draws"] == 0


def test_a_download_that_stands_still_holds_no_lock(replicas, stream):
    with stream.http.stream(
        "POST", f"{stream.path}/variates.bin", json={**EXPONENTIAL, "count": 10**9}
    ) as unread:
        assert unread.status_code == 200
        with get(replicas[0], f"{stream.path}/draws/1.bin") as replay, reply_on(replay) as reply:
            assert reply.status == 200
            for server in replicas:
                assert ok(stream.through(server).draw())["recipe"]["offset"] >= 10**9


def test_kill_in_mid_load_loses_nothing_and_repeats_nothing(tmp_path, database_url):
    answered, unanswered = {}, []

    def draw(key):
        return ok(stream.draw(REJECTION if key.endswith("3") else EXPONENTIAL, key, count=5))

    def draw_until_killed(client):
        for index in range(10**6):
            key = f"{client}-{index}"
            try:
                answer = draw(key)
            except httpx.TransportError:
                unanswered.append(key)
                return
            answered[key] = answer

    with Server(tmp_path, workers=2, database_url=database_url) as server:
        eventually(lambda: server.log.count("Ready on") == 2, seconds=120)
        stream = StreamAt(server.http, "load").created(seed=1)
        with ThreadPoolExecutor(8) as threads:
            clients = [threads.submit(draw_until_killed, client) for client in range(8)]
            try:
                eventually(lambda: len(answered) >= 120, seconds=120)
            finally:
                server.kill()
        assert [client.result() for client in clients] == [None] * len(unanswered)
        server.start()
        assert stream.cursor()[2] >= len(answered)
        assert {key: draw(key) for key in answered} == answered
        assert_tiling(stream, [*answered.values(), *map(draw, unanswered)])


def test_a_retried_download_needs_only_one_place(tmp_path):
    with Server(tmp_path, max_downloads=1) as server:
        stream = StreamAt(server.http, "large").created()
        assert ok(stream.draw(key="k", count=50_000)) == ok(stream.draw(key="k", count=50_000))
