"""`varying` over HTTP: the formats, URLs, summaries, registered streams and manifests."""

import io

import numpy as np

from tests.registry.calls import StreamAt, ok, refused
from tests.support.drawing import values

INFECTIONS = {"distribution": {"name": "binomial", "p": 0.02}, "varying": {"n": [990, 4500, 0]}}
RECIPE = INFECTIONS | {"seed": 1}


def test_every_format_and_a_url(http):
    expected = values(**RECIPE).tolist()
    response = ok(http.post("/v1/variates", json=RECIPE))
    assert repr(response["values"]) == repr([int(value) for value in expected])
    assert ok(http.post("/v1/variates", json=response["recipe"])) == response
    body = {s: http.post(f"/v1/variates.{s}", json=RECIPE).content for s in ("bin", "npy", "txt", "csv")}
    assert np.frombuffer(body["bin"], "<f8").tolist() == np.load(io.BytesIO(body["npy"])).tolist() == expected
    assert list(map(int, body["txt"].split())) == list(map(int, body["csv"].split()[1:])) == expected
    for lists in ("varying.n=990,4500,0", 'varying={"n":[990,4500,0]}'):
        assert ok(http.get(f"/v1/variates?distribution=binomial&p=0.02&seed=1&{lists}")) == response


def test_labels(http):
    recipe = {"distribution": {"name": "categorical", "labels": ["a", "b"]}, "varying": {"lower": [1, 1]}}
    assert http.post("/v1/variates.txt", json=recipe).text == "b\nb\n"


def test_a_summary_refuses_it(http):
    assert "one distribution" in refused(http.post("/v1/summary", json=RECIPE), 422)


def test_a_registered_stream_and_its_manifest(http):
    stream = StreamAt(http, "varying.towns").created(seed=1)
    first, second = ok(stream.draw(INFECTIONS)), ok(stream.draw(INFECTIONS, key="day 2"))
    assert (first["next_offset"], second["next_offset"]) == (3, 6)
    assert ok(http.post("/v1/variates", json=second["recipe"]))["values"] == second["values"]
    assert ok(stream.draw(INFECTIONS, key="day 2")) == second
    assert stream.draw(INFECTIONS, key="day 2", varying={"n": [990, 4500, 1]}).is_client_error
    assert "No probability" in refused(stream.draw(INFECTIONS, varying={"n": [9, 2], "lower": [3, 3]}), 422)
    assert "100,000" in refused(stream.draw(INFECTIONS, varying={"n": [1] * 100_001}), 422)
    assert stream.cursor() == (0, 6, 2)
    manifest = http.get("/v1/manifest?prefix=varying.").content
    stream.delete()
    assert ok(http.post("/v1/manifest", content=manifest))["new_draws"] == 2
    assert ok(stream.get("/draws/2")) == second
    stream.delete()
