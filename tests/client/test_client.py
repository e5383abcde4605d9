import io
import pickle
import subprocess
import sys
from fractions import Fraction
from itertools import islice

import numpy as np
import pytest

from tests.support.server import free_port
from variated import Client, errors
from variated.client import DrawWarning

UNIFORM = {"name": "uniform"}
NORMAL = {"name": "normal"}


def take(values, count):
    return list(islice(values, count))


def test_variates_are_a_writable_array_of_the_servers_values(client, http):
    law = {"name": "discrete", "values": np.arange(3), "weights": (Fraction(1, 2), np.float32(1), 2)}
    values = client.variates(law, np.int64(50), seed=1)
    query = "distribution=discrete&values=0,1,2&weights=0.5,1,2&count=50&seed=1"
    assert values.tolist() == http.get(f"/v1/variates?{query}").json()["values"]
    assert values.dtype == np.float64 and values.flags.writeable


def test_a_sample_reports_its_seed(client):
    sample = client.sample(NORMAL, 5)
    assert sample.next_offset == 5
    assert np.array_equal(sample.values, client.variates(NORMAL, 5, seed=sample.seed))


@pytest.mark.parametrize(
    "recipe",
    [
        {"seed": 1, "offset": 3},
        {"seed": 1, "method": "box_muller"},
        {"generator": "mrg32k3a", "state": [7] * 6},
    ],
)
def test_an_iterator_gives_the_values_of_one_draw(client, recipe):
    assert (
        take(client.iterate(NORMAL, block=7, **recipe), 40) == client.variates(NORMAL, 40, **recipe).tolist()
    )


def test_an_iterator_loses_no_partner_of_a_truncated_pair(client):
    law, recipe = {**NORMAL, "lower": -0.5}, {"seed": 1, "method": "Box-Muller"}
    assert take(client.iterate(law, block=2, **recipe), 40) == client.variates(law, 40, **recipe).tolist()


def test_an_unseeded_iterator_keeps_its_first_seed(client):
    lcg = {"a": 48271, "c": 0, "m": 2**31 - 1}
    states = [
        round(u * lcg["m"]) for u in take(client.iterate(UNIFORM, block=2, generator="lcg", lcg=lcg), 7)
    ]
    assert states[1:] == [state * lcg["a"] % lcg["m"] for state in states[:-1]]


def test_every_unseeded_draw_offers_its_recipe(client, stream):
    arrivals, drawn = client.arrivals([0, 5], [3]), stream.variates("normal", 3)
    assert np.array_equal(client.arrivals(**arrivals.recipe), arrivals)
    assert np.array_equal(client.variates(**drawn.recipe), drawn)
    trace = client.trace([{"name": "x", "distribution": UNIFORM}], 3)
    assert np.array_equal(client.trace(**trace.recipe)["x"], trace["x"])
    for early in (True, False):
        values = client.iterate("uniform", block=2)
        recipe = early and values.recipe
        assert take(values, 5) == client.variates(count=5, **(recipe or values.recipe)).tolist()
    assert type(drawn + 1) is np.ndarray and type(drawn.mean()) is np.float64


def test_mistakes_in_python_are_explained(client, tmp_path):
    mistakes = {
        "without /": lambda: client.stream("ward/east"),
        "A distribution is": lambda: client.variates(5),
        "Cannot read": lambda: client.import_manifest(tmp_path / "absent"),
        "binary mode": lambda: client.export_manifest(io.StringIO()),
        "cannot be sent": lambda: client.variates(NORMAL, seed=object()),
    }
    for words, mistake in mistakes.items():
        with pytest.raises(errors.InvalidInput, match=words):
            mistake()


def test_labels_are_the_servers_texts(client):
    labels = client.variates({"name": "categorical", "labels": [1.0, True]}, 50, seed=1).labels
    assert set(labels) == {"1", "true"}


def test_a_saved_array_has_its_recipe_and_not_the_client(server, stream):
    values = stream.variates("normal", 2)
    saved = pickle.dumps(values)
    assert pickle.loads(saved).recipe == values.recipe and server.url.encode() not in saved
    stream.delete()
    stream.create(seed=2)
    stream.variates("normal", 2)
    with pytest.raises(errors.NotFound, match="deleted"):
        values.recipe  # noqa: B018


def test_numpy_times_are_not_sent_as_nanoseconds(client):
    times = np.arange(0, 10**15, 10**13).astype("M8[ns]")
    assert client.fit_arrivals(timestamps=times)["origin"].startswith("19")
    with pytest.raises(errors.InvalidInput, match="Divide"):
        client.fit(np.diff(times))


def test_a_count_may_be_a_whole_float(client):
    assert len(client.iterate("normal").take(1e3)) == 1000


def test_loopback_requests_skip_the_proxy(server, monkeypatch):
    for name in ("NO_PROXY", "no_proxy"):
        monkeypatch.delenv(name, raising=False)
    monkeypatch.setenv("http_proxy", f"http://127.0.0.1:{free_port()}")
    with Client(server.url, retries=0) as client:
        assert client.variates("uniform", 2).size == 2


def test_functions_keep_the_shape_and_restore_infinities(client):
    assert client.evaluate("quantile", NORMAL, [[0, 0.5, 1]]).tolist() == [[-np.inf, 0, np.inf]]
    assert client.evaluate("cdf", NORMAL, 0) == 0.5
    assert client.describe(NORMAL)["variance"] == 1


def test_traces_and_arrivals(client, http):
    trace = client.trace([{"name": "service", "distribution": UNIFORM}], 4, seed=1)
    assert np.array_equal(trace["service"], client.variates(UNIFORM, 4, seed=1, stream_name="service"))
    process = {"times": [0, 5, 9], "rates": [1, 3], "seed": 1}
    assert client.arrivals(**process).tolist() == http.post("/v1/arrivals", json=process).json()["values"]


def test_refusals_and_warnings_reach_the_caller(client):
    with pytest.raises(errors.InvalidInput) as refusal:
        next(client.iterate({"name": "normal", "sd": -1}))
    assert refusal.value.faults[0].pointer == "/distribution/sd"
    for name in ("absent", "..", "a/draws?"):
        with pytest.raises((errors.NotFound, errors.InvalidInput)):
            client.existing_stream(name).state()
    with pytest.warns(DrawWarning):
        client.variates(UNIFORM, 20, generator="lcg", lcg={"a": 5, "c": 1, "m": 16}, seed=1)


def test_a_registered_stream(client, stream):
    first = stream.sample(NORMAL, 3, idempotency_key="clé")
    assert stream.sample(NORMAL, 3, idempotency_key="clé").draw == first.draw == 1
    with pytest.raises(errors.Conflict):
        stream.variates(NORMAL, expected_offset=0)
    assert stream.seek(0)["offset"] == 0
    assert stream.variates(NORMAL, 3).tolist() == stream.replay(1).tolist() == first.values.tolist()
    assert [entry["draw"] for entry in stream.draws()] == [1, 2]
    assert list(client.streams(stream.name)) == [stream.state()]


def test_an_iterator_follows_a_seek(client, stream):
    values = stream.iterate(UNIFORM, block=4)
    for substream in range(12):
        client.existing_stream(stream.name).seek(substream=substream)
        expected = client.variates(UNIFORM, substream, seed=1, stream_name=stream.name, substream=substream)
        assert take(values, substream) == expected.tolist()


def test_prefetching_takes_its_place_in_program_order(stream):
    slow, quick = stream.iterate(NORMAL, block=200_000), stream.iterate(UNIFORM, block=2)
    next(slow), next(quick), stream.variates(UNIFORM, 5)
    assert [entry["recipe"]["count"] for entry in stream.draws()] == [200_000, 200_000, 2, 2, 5]


def test_a_manifest_goes_out_and_in(client, stream, tmp_path):
    values, file = stream.variates(NORMAL, 3), io.BytesIO()
    client.export_manifest(file, stream.name)
    stream.delete()
    file.seek(0)
    assert client.import_manifest(file)["new_draws"] == 1
    assert np.array_equal(stream.replay(1), values)
    client.export_manifest(tmp_path / "manifest", stream.name)
    assert client.import_manifest(str(tmp_path / "manifest"))["draws"] == 1


def test_importing_the_client_loads_no_compiler():
    check = "import sys; from variated import Client; sys.exit('numba' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", check]).returncode == 0


def test_closing_lets_a_request_under_way_finish(server):
    client = Client(server.url)
    with client._transport.open("GET", "/v1/variates.bin?distribution=uniform&count=1e6") as response:
        client.close()
        assert len(response.read()) == 8_000_000
    with pytest.raises(RuntimeError, match="closed"):
        client.variates(UNIFORM)
