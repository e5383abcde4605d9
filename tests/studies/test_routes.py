"""What clients in other languages rely on when they read an input."""

import io

import numpy as np
import pytest

from tests.registry.calls import ok, refused
from tests.studies.examples import CLINIC, CUT_PAIRED, PLAIN, RAMPS, columns

LABELS = ["urgent", "standard", "minor"]
ODD = "/v1/studies/routes.odd/inputs"


@pytest.fixture(scope="module")
def inputs(http):
    ok(http.put("/v1/studies/routes.clinic", content=CLINIC))
    labelled = {"distribution": {"name": "categorical", "labels": LABELS}}
    odd = {"Wartezeit v1.2 é": PLAIN, "day": {"arrivals": RAMPS}, "row": columns(PLAIN, labelled)}
    ok(http.put("/v1/studies/routes.odd", json={"inputs": odd}))
    return "/v1/studies/routes.clinic/inputs"


def test_an_empty_read_gives_labels_and_the_names_of_columns(http, inputs):
    triage = ok(http.get(f"{inputs}/triage?count=0"))
    assert (triage["version"], triage["labels"], triage["values"]) == (1, LABELS, [])
    assert ok(http.get(f"{ODD}/row?count=0"))["columns"] == [
        {"name": "c0", "values": []},
        {"name": "c1", "labels": LABELS, "values": []},
    ]


def test_every_format_has_the_same_values_and_cursor(http, inputs):
    as_json = ok(http.get(f"{inputs}/triage?count=9"))
    replies = {
        suffix: http.get(f"{inputs}/triage.{suffix}?count=9") for suffix in ("bin", "npy", "txt", "csv")
    }
    assert {reply.headers["Variated-Cursor"] for reply in replies.values()} == {as_json["cursor"]}
    assert np.load(io.BytesIO(replies["npy"].content)).tolist() == as_json["values"]
    assert replies["txt"].text.split() == [LABELS[value] for value in as_json["values"]]


@pytest.mark.parametrize(
    ("name", "route"), [("treatment", "variates"), ("arrivals", "arrivals"), ("patient", "traces")]
)
def test_a_later_parts_recipe_replays_it_with_no_study(http, inputs, name, route):
    query = {"count": 200, "cursor": ok(http.get(f"{inputs}/{name}?count=77"))["cursor"]}
    recipe = ok(http.get(f"{inputs}/{name}", params=query))["recipe"]
    assert (
        http.post(f"/v1/{route}.bin", json=recipe).content
        == http.get(f"{inputs}/{name}.bin", params=query).content
    )


def test_arrivals_that_have_ended_have_no_cursor(http, inputs):
    reply = http.get(f"{ODD}/day.bin?count=1000")
    assert 0 < int(reply.headers["Variated-Count"]) == len(reply.content) // 8 < 1000
    assert "Variated-Cursor" not in reply.headers and "cursor" not in ok(http.get(f"{ODD}/day?count=1000"))


def test_a_name_may_have_spaces_dots_and_either_spelling_of_an_accent(http, inputs):
    composed, apart = (http.get(f"{ODD}/Wartezeit v1.2 {letter}.txt") for letter in ("\xe9", "e\u0301"))
    assert float(composed.text) == float(apart.text)


@pytest.mark.parametrize(
    ("rest", "status"),
    [
        ("triag", 404),
        ("%00", 404),
        ("triage?scenario=none", 404),
        ("triage?version=2", 404),
        ("triage?version=99999999999", 422),
        ("triage?count=-1", 422),
        ("patient?count=1e12", 422),
        ("arrivals?count=1e30", 422),
        ("triage?replication=4294967296", 422),
        ("triage?cursor=", 422),
        ("triage?seed=1", 422),
    ],
)
def test_a_wrong_read_is_refused(http, inputs, rest, status):
    refused(http.get(f"{inputs}/{rest}"), status)


def test_the_overview_has_every_input_of_every_scenario(http, inputs):
    assert [each["input"] for each in ok(http.get(inputs))["inputs"]][-3:] == [
        "treatment",
        "patient",
        "treatment",
    ]


def test_a_plain_recipe_is_read_in_the_same_way(http):
    query, parts = {}, []
    for count in (1, 1, 3, 1, 2):
        reply = http.post("/v1/inputs.bin", params=query | {"count": count}, json=CUT_PAIRED | {"count": 99})
        query["cursor"] = reply.headers["Variated-Cursor"]
        parts.append(reply.content)
    whole = CUT_PAIRED | {"count": 8, "seed": reply.headers["Variated-Seed"]}
    assert b"".join(parts) == http.post("/v1/variates.bin", json=whole).content
