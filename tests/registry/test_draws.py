from datetime import UTC, datetime, timedelta

import pytest

from tests.registry.calls import EXPONENTIAL, REJECTION, UNIFORM, StreamAt, assert_tiling, ok, refused

LARGEST = 2**53 - 1


@pytest.mark.parametrize("order", [EXPONENTIAL, REJECTION])
def test_draws_continue_one_another(stream, order):
    answers = [ok(stream.draw(order, count=count)) for count in (7, 0, 13, 40_000)]
    assert_tiling(stream, answers)
    whole = {**order, "seed": 42, "stream_name": stream.name, "count": 40_020}
    values = [value for answer in answers for value in answer["values"]]
    assert values == ok(stream.http.post("/v1/variates", json=whole))["values"]


@pytest.mark.parametrize(
    "address",
    [
        {"generator": "mrg32k3a", "state": [12345] * 6, "stream": 2, "substream": 5},
        {"generator": "lcg", "lcg": {"a": 5, "c": 3, "m": 2**53}, "seed": 9},
        {"generator": "PCG64", "seed": LARGEST, "stream": 2**32 - 1},
    ],
)
def test_every_kind_of_address(api, name, address):
    stream = StreamAt(api, name).created(**address)
    stateless = ok(api.post("/v1/variates", json={**UNIFORM, **address, "count": 3}))
    assert ok(stream.draw(count=3)) == ok(stream.get("/draws/1")) == {**stateless, "draw": 1}
    assert stream.put(**address).status_code == 200


@pytest.mark.parametrize("suffix", ["", ".bin", ".txt", ".csv", ".npy"])
def test_a_replay_has_the_same_bytes(stream, replicas, suffix):
    stream.draw(count=3)
    drawn = stream.draw({"distribution": {"name": "poisson", "mean": 9}}, count=50, suffix=suffix)
    replayed = stream.through(replicas[1]).get(f"/draws/2{suffix}")
    stateless = stream.http.post(f"/v1/variates{suffix}", json=stream.ledger()[1]["recipe"])
    assert replayed.content == drawn.content
    assert drawn.content.replace(b'"draw":2,', b"") == stateless.content
    assert (replayed.headers["variated-draw"], replayed.headers["cache-control"]) == ("2", "no-store")
    assert stream.cursor() == (0, 53, 2)


@pytest.mark.parametrize(
    ("change", "status"),
    [
        ({"seed": 1}, 422),
        ({"offset": 0}, 422),
        ({"count": 10**30}, 422),
        ({"method": "box_muller"}, 422),
        ({"distribution": {"name": "pareto", "shape": 0.001, "scale": 1}}, 422),
        ({"expected_offset": 0}, 409),
    ],
)
def test_a_refusal_moves_nothing_and_keeps_its_key_free(stream, change, status):
    stream.draw(count=2)
    refused(stream.draw(key="k", **change), status)
    assert stream.cursor() == (0, 2, 1)
    assert ok(stream.draw(key="k", expected_offset=2))["draw"] == 2


def test_the_last_offset_is_never_passed_even_from_a_stale_replica(stream, replicas):
    other = stream.through(replicas[1])
    other.draw()
    stream.seek(offset=LARGEST - 2)
    refused(other.draw(count=3), 422)
    assert ok(other.draw(count=2))["next_offset"] == LARGEST


def test_seeking(stream):
    first = ok(stream.draw(count=3))["values"]
    steps = [
        ({"substream": 4}, (4, 0)),
        ({"offset": 10}, (4, 10)),
        ({"next_substream": True}, (5, 0)),
        ({"substream": 0, "offset": 1}, (0, 1)),
    ]
    for body, place in steps:
        state = ok(stream.seek(**body))
        assert (state["substream"], state["offset"]) == place == stream.cursor()[:2]
    assert ok(stream.draw(count=2))["values"] == first[1:]


def test_a_bad_seek_moves_nothing(stream):
    stream.seek(substream=2**32 - 1, offset=5)
    for body in ({}, {"offset": -1}, {"next_substream": True}, {"offset": 0, "next_substream": True}):
        refused(stream.seek(**body), 422)
    assert stream.cursor() == (2**32 - 1, 5, 0)


def test_the_ledger_is_paged(stream):
    for _ in range(4):
        stream.draw()
    first = ok(stream.get("/draws?limit=2"))
    last = ok(stream.get(f"/draws?limit=2&after={first['next']}"))
    assert [entry["draw"] for entry in first["draws"] + last["draws"]] == [1, 2, 3, 4]
    assert "next" not in last and ok(stream.get("/draws?after=99")) == {"draws": []}
    assert abs(datetime.fromisoformat(last["draws"][1]["time"]) - datetime.now(UTC)) < timedelta(minutes=10)
    for number, status in {"0": 404, "5": 404, "9" * 30: 404, "x": 422, "1.xml": 422}.items():
        refused(stream.get(f"/draws/{number}"), status)


def test_long_recipes_shorten_a_page(stream):
    table = {"distribution": {"name": "discrete", "values": [index / 7 for index in range(150_000)]}}
    values = [ok(stream.draw(table))["values"] for _ in range(3)]
    assert ok(stream.get("/draws"))["next"] == 2
    assert ok(stream.get("/draws/3"))["values"] == values[2]


@pytest.mark.parametrize("order", [EXPONENTIAL, REJECTION])
def test_a_key_gets_the_first_answer_from_any_replica(stream, replicas, order):
    first = ok(stream.draw(order, key="k", count=5, expected_offset=0))
    stream.seek(substream=1)
    respelt = {"count": "5", "antithetic": False, "expected_offset": 0}
    for server in replicas:
        assert ok(stream.through(server).draw(order, key='"k"', **respelt)) == first
    assert stream.cursor() == (1, 0, 1)


def test_a_key_makes_a_seek_safe_to_repeat(stream):
    first = ok(stream.seek(key="k", next_substream=True))
    stream.draw()
    assert ok(stream.seek(key="k", next_substream=True)) == first
    assert stream.cursor() == (1, 1, 1)


def test_a_key_fits_one_request_on_one_stream(stream):
    stream.draw(EXPONENTIAL, key="k")
    others = [
        stream.draw(EXPONENTIAL, key="k", count=2),
        stream.draw({"distribution": {"name": "exponential", "mean": 3}}, key="k"),
        stream.draw({"distribution": {"name": "poisson", "mean": 2}}, key="k"),
        stream.seek(key="k", offset=0),
    ]
    assert all("different request" in refused(reply, 422) for reply in others)
    assert stream.cursor() == (0, 1, 1)
    ok(StreamAt(stream.http, stream.name + "2").created().draw(key="k"))


@pytest.mark.parametrize("key", ["", "k" * 256])
def test_a_bad_key_is_refused(stream, key):
    assert "Idempotency-Key" in refused(stream.draw(key=key), 422)
