"""Studies and plain recipes, from a server and in-process."""

import math
from pathlib import Path

import numpy as np
import pytest

from variated import Local, errors
from variated.client import inputs

SHOP = Path(__file__).with_name("shop.toml")
SERVICE = {"name": "normal", "mean": 3, "lower": 2.5}


@pytest.fixture(params=["server", "local"])
def study(request, client, monkeypatch):
    monkeypatch.setattr(inputs, "_FIRST_ROWS", 3)
    if request.param == "local":
        return Local().study(SHOP)
    client.push_study("shop", SHOP)
    return client.study("shop")


def test_an_input_is_one_long_draw_however_it_is_read(study, client):
    run = study.replication(4)
    values = [run.input("service").next() for _ in range(20)]
    values += [*run.input("service").take(1), *run.input("service").take(333), next(run.input("service"))]
    expected = client.variates(SERVICE, 355, seed=5, stream_name="service", substream=4, method="box_muller")
    assert values == expected.tolist()
    assert np.array_equal(client.variates(count=355, **run.input("service").recipe), expected)


def test_labels_rows_and_the_end_of_arrivals(study, client):
    run = study.scenario("slow").replication(0)
    queue = run.input("queue")
    assert [queue.next_label() for _ in range(9)] == client.variates(count=9, **queue.recipe).labels
    basket = run.input("basket")
    assert [column["name"] for column in basket.columns] == ["items", "weight"]
    rows = [basket.next_row(), *basket.take(30).tolist()]
    assert [row[0] for row in rows] == client.variates(
        {"name": "poisson", "mean": 4}, 31, seed=5, stream_name="basket.items"
    ).tolist()
    times = list(run.input("customers"))
    assert times == client.arrivals([0, 10], [40], seed=5, stream_name="customers").tolist()
    assert run.input("customers").next() == math.inf
    assert run.input("service").recipe["distribution"]["name"] == "exponential"


def test_mistakes_are_explained(study):
    run = study.replication(0)
    with pytest.raises(errors.NotFound, match="'service'"):
        run.input("servise").next()
    with pytest.raises(errors.InvalidInput, match="next_row"):
        run.input("basket").next()
    with pytest.raises(errors.InvalidInput, match="labels"):
        run.input("service").next_label()


def test_an_open_study_keeps_its_version(client):
    document = {"seed": 1, "inputs": {"x": {"distribution": {"name": "deterministic", "value": 1}}}}
    client.push_study("kept", document)
    study = client.study("kept")
    document["inputs"]["x"]["distribution"]["value"] = 2
    assert client.push_study("kept", document)["version"] == 2
    assert (study.version, study.replication(0).input("x").next()) == (1, 1)
    assert [each["name"] for each in client.studies("kept")] == ["kept"]
    client.delete_study("kept")
    assert not list(client.studies("kept"))


COLUMNS = [
    {"name": "a", "distribution": SERVICE},
    {"name": "b", "distribution": {"name": "poisson", "mean": 3}},
]


@pytest.mark.parametrize(
    "call",
    [
        lambda v: v.variates(SERVICE, 70_000, seed=1),
        lambda v: v.variates({"name": "binomial", "p": 0.2}, varying={"n": np.arange(50)}, seed=1),
        lambda v: v.arrivals(rates=[5, 1], step=3, seed=1),
        lambda v: v.vectors({"name": "dirichlet", "alphas": [1, 2, 3]}, 5, seed=1),
        lambda v: v.trace(COLUMNS, 9, seed=1, correlation=np.eye(2))["b"],
        lambda v: v.input({"columns": COLUMNS, "seed": 1}).take(300),
        lambda v: v.evaluate("quantile", "normal", [0, 0.3]),
        lambda v: v.describe(SERVICE),
        lambda v: v.columns(b"t\n1,5\n2"),
        lambda v: v.fit([1.5, 2.25, 4.1, 0.7, 3.3], candidates=["gamma"], resamples=9),
    ],
)
def test_local_gives_what_a_server_gives(client, call):
    np.testing.assert_equal(call(Local()), call(client))
