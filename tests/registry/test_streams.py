import hashlib

import pytest

from tests.registry.calls import StreamAt, ok, refused


def number_of(name):
    return int.from_bytes(hashlib.sha256(name.encode()).digest()[:4], "big")


def test_a_stream_is_addressed_by_its_name(api, name):
    state = ok(StreamAt(api, name).created(seed=7).get())
    del state["created"]
    address = {"generator": "philox", "seed": 7, "stream": number_of(name), "substream": 0, "offset": 0}
    assert state == {"name": name, **address, "draws": 0}


def test_creating_again_leaves_the_cursor(api, name):
    stream = StreamAt(api, name).created(seed=7, substream=3, description="nul \0 and ☃")
    stream.draw(count=5)
    stream.seek(substream=9, offset=4)
    for body in ({"seed": 7}, {}, {"stream_name": name, "description": "nul \0 and ☃"}):
        reply = stream.put(substream=3, **body)
        assert (reply.status_code, reply.json()["seed"]) == (200, 7)
    assert stream.cursor() == (9, 4, 1)


@pytest.mark.parametrize(
    "change", [{"seed": 8}, {"generator": "pcg64"}, {"stream": 1}, {"substream": 1}, {"description": "new"}]
)
def test_creating_unlike_is_a_conflict_that_names_the_field(stream, change):
    assert f"another {next(iter(change))}" in refused(stream.put(**change), 409)


def test_a_description_matches_however_its_accents_are_encoded(api, name):
    stream = StreamAt(api, name).created(description="cr\u00e8me")
    assert ok(stream.put(description="cre\u0300me"))["description"] == "cr\u00e8me"


def test_an_empty_body_gets_a_fresh_seed(api, name):
    assert len({ok(api.put(f"/v1/streams/{name}{index}"))["seed"] for index in range(3)}) == 3


def test_two_names_share_uniforms_only_on_purpose(api, name):
    address = {"generator": "lehmer", "seed": 1 + number_of(name) % 10**9}
    first = StreamAt(api, name).created(**address)
    second = StreamAt(api, name + ".b")
    assert name in refused(second.put(**address), 409)
    second.created(**address, stream=0)
    assert ok(first.draw(count=3))["values"] == ok(second.draw(count=3))["values"]


@pytest.mark.parametrize("ending", [".bin", ":é_ß-9", "到着", "किताब", "x" * 95])
def test_names_in_any_script(api, name, ending):
    assert ok(StreamAt(api, name + ending).created().get())["name"] == name + ending


def test_a_name_has_one_form_however_its_accents_are_spelt(api, name):
    StreamAt(api, name + "é").created()
    assert StreamAt(api, name + "e\u0301").put().status_code == 200


@pytest.mark.parametrize("bad", ["_a", "a b", "a%00", "a%0A", "a'", "a%25", "a%FF", "x" * 129])
def test_bad_names_are_refused(api, bad):
    assert "cannot name a stream" in refused(StreamAt(api, bad).put(), 422)


@pytest.mark.parametrize(
    "body",
    [
        {"offset": 1},
        {"seed": 2**53},
        {"stream": 1, "stream_name": "a"},
        {"generator": "lcg"},
        {"generator": "lehmer", "substream": 1},
        {"generator": "mrg32k3a", "state": [0] * 6},
    ],
)
def test_a_bad_address_creates_nothing(api, name, body):
    refused(StreamAt(api, name).put(**body), 422)
    refused(StreamAt(api, name).get(), 404)


def test_listing_is_paged_in_code_point_order(api, name):
    names = [name + ending for ending in ("", "-", "B", "Z", "_", "a", "a.b", "é")]
    for each in reversed(names):
        StreamAt(api, each).created()
    pages = [ok(api.get("/v1/streams", params={"prefix": name, "limit": 4}))]
    pages.append(ok(api.get("/v1/streams", params={"prefix": name, "limit": 4, "after": pages[0]["next"]})))
    assert [stream["name"] for page in pages for stream in page["streams"]] == names
    assert "next" not in pages[1]
    for ending, found in {"_": [name + "_"], "b": [], "%": []}.items():
        listed = ok(api.get("/v1/streams", params={"prefix": name + ending}))["streams"]
        assert [stream["name"] for stream in listed] == found


@pytest.mark.parametrize("query", ["limit=0", "limit=10001", "prefix=%00", "prefx=a"])
def test_a_bad_page_is_refused(api, query):
    refused(api.get(f"/v1/streams?{query}"), 422)


def test_a_deleted_stream_is_gone_for_every_replica_and_its_name_is_free(stream, replicas):
    other = stream.through(replicas[1])
    ok(other.draw(key="k", count=4))
    assert stream.delete().status_code == 204
    for reply in (other.get(), other.get("/draws"), other.get("/draws/1"), other.delete()):
        refused(reply, 404)
    stream.created(seed=43)
    again = ok(other.draw(key="k", count=2))
    assert (again["draw"], again["recipe"]["seed"], again["recipe"]["offset"]) == (1, 43, 0)
    stream.delete()
    refused(other.draw(), 404)
    refused(other.seek(offset=0), 404)
