"""Editing a recipe, and being told what is wrong with it."""

import math

import pytest
from playwright.sync_api import expect

LARGEST = 2**53 - 1


def test_the_switch_converts_the_numbers_and_comes_back_to_them(explorer):
    explorer.open("distribution=lognormal&mean=120&sd=30&lower=50&seed=1")
    variance = math.log(1 + (30 / 120) ** 2)
    converted = {"mu": math.log(120) - variance / 2, "sigma": math.sqrt(variance), "lower": 50}
    stated = explorer.pick("mu, sigma").recipe()["distribution"]
    assert stated.pop("name") == "lognormal"
    assert stated == pytest.approx(converted, rel=1e-11)
    assert explorer.pick("median, sigma").recipe()["distribution"]["median"] == pytest.approx(116.4171)
    typed = {"name": "lognormal", "mean": 120, "sd": 30, "lower": 50}
    assert explorer.pick("mean, sd").recipe()["distribution"] == typed
    explorer.follow("distribution=gamma&shape=4&rate=2").pick("mean, sd").type("sd", "2")
    assert explorer.pick("shape, scale").recipe()["distribution"] == {"name": "gamma", "shape": 1, "scale": 2}


def test_the_switch_leaves_blank_what_it_cannot_convert(explorer):
    explorer.open("distribution=loglogistic&shape=1.5&scale=2").pick("mean, sd")
    assert [explorer.field(name).input_value() for name in ("mean", "sd")] == ["", ""]
    assert explorer.text("#problem")
    assert explorer.pick("shape, scale").recipe()["distribution"]["shape"] == 1.5


def test_rounding_and_clamps(explorer):
    explorer.open("distribution=exponential").unfold("Rounding and clamps")
    explorer.choose("round", "up").type("round_to", "0.5").type("clamp_upper", "3")
    modifiers = {"round": "up", "round_to": 0.5, "clamp_upper": 3}
    assert explorer.recipe()["distribution"] == {"name": "exponential", "mean": 2, **modifiers}
    assert explorer.page.locator("#density .mass").count() == 6


def test_labels_stay_text_in_the_form_the_chart_and_the_link(explorer, http):
    labels = ["<b>a, b</b>", "007", '["x"]', "Süd 😀"]
    explorer.open("distribution=categorical").type("labels", "\n".join(labels)).type("weights", "")
    assert explorer.page.locator("#density text[text-anchor=middle]").all_text_contents() == labels
    query = explorer.page.url.partition("#")[2]
    assert http.get(f"/v1/variates?{query}").json()["labels"] == labels
    assert explorer.open(query).recipe()["distribution"]["labels"] == labels
    assert explorer.type("labels", "red, amber").recipe()["distribution"]["labels"] == ["red", "amber"]


def test_lists_matrices_formulas_and_truncation(explorer):
    explorer.open("distribution=phase_type")
    explorer.type("initial", "0.5\t0.25\t0.25").type("transitions", "−2 1 0\n0 -3 1\n0 0 -1e0\n")
    assert explorer.recipe()["distribution"] == {
        "name": "phase_type",
        "initial": [0.5, 0.25, 0.25],
        "transitions": [[-2, 1, 0], [0, -3, 1], [0, 0, -1]],
    }
    explorer.choose("distribution", "density").type("pdf", "1 + max(x, 0.5)")
    explorer.unfold("Truncation and shift")
    explorer.type("upper_tail", "0.25")
    distribution = {"name": "density", "pdf": "1 + max(x, 0.5)", "min": 0, "max": 1, "upper_tail": 0.25}
    assert explorer.recipe()["distribution"] == distribution
    assert "cuts off 25% above" in explorer.text("#density-note")


def test_a_mixture_keeps_its_weights_in_step(explorer):
    explorer.open("distribution=mixture").press("Add a component")
    explorer.choose("distribution", "exponential", within="component 3").type(
        "mean", "7", within="component 3"
    )
    explorer.press("Remove component 1")
    assert explorer.recipe()["distribution"] == {
        "name": "mixture",
        "components": [{"name": "normal", "mean": 5, "sd": 0.5}, {"name": "exponential", "mean": 7}],
        "weights": [1, 1],
    }
    explorer.type("mean", "-7", within="component 2")
    assert "mean must be" in explorer.fault("mean", within="component 2")
    assert explorer.fault("mean", within="component 1") == ""


def test_method_settings(explorer):
    explorer.open("distribution=binomial").choose("method", "lookup_table").type("cells", "64")
    assert explorer.recipe()["cells"] == 64
    explorer.choose("distribution", "kumaraswamy")
    assert not {"method", "cells"} & explorer.recipe().keys()
    explorer.choose("method", "rejection").choose("distribution", "beta", within="proposal")
    explorer.type("alpha", "1", within="proposal").type("beta", "1", within="proposal")
    assert "Raise bound" in explorer.fault("bound")
    recipe = explorer.type("bound", "3").recipe()
    assert (recipe["method"], recipe["proposal"]["alpha"], recipe["bound"]) == ("rejection", 1, 3)


def test_generator_settings(explorer, http):
    explorer.open()
    for generator in http.get("/v1/generators").json()["generators"]:
        assert explorer.choose("generator", generator["name"]).text("#problem") == ""
    explorer.choose("generator", "lcg").type("a", "13").type("m", "101").press("New seed")
    assert explorer.recipe()["lcg"] == {"a": 13, "c": 11, "m": 101}
    explorer.choose("generator", "mrg32k3a").type("seed", "").type("state", "1 2 3 4 5 6")
    assert explorer.recipe()["state"] == [1, 2, 3, 4, 5, 6]
    assert "state" not in explorer.choose("generator", "philox").recipe()


def test_the_largest_seed_and_offset_survive_and_larger_ones_are_not_rounded(explorer):
    explorer.open().unfold("Stream and position")
    explorer.type("count", "0").type("seed", str(LARGEST)).type("offset", str(LARGEST))
    recipe = explorer.open(explorer.copied("Copy link").partition("#")[2]).recipe()
    assert (recipe["seed"], recipe["offset"]) == (LARGEST, LARGEST)
    assert str(LARGEST + 2) in explorer.type("seed", str(LARGEST + 2)).fault("seed")
    explorer.follow(f'distribution=normal&generator=lcg&lcg={{"a":5,"m":{LARGEST + 2}}}')
    assert str(LARGEST + 2) in explorer.fault("m")


def test_an_error_stands_beside_its_field_until_mended(explorer):
    explorer.open("distribution=normal").type("sd", "2,5")
    assert "decimal comma" in explorer.fault("sd")
    assert explorer.fault("mean") == ""
    expect(explorer.field("sd")).to_have_attribute("aria-invalid", "true")
    for name in ("Copy link", "Copy code", "Download"):
        expect(explorer.button(name)).to_be_disabled()
    explorer.press("Go to the field")
    expect(explorer.field("sd")).to_be_focused()
    assert explorer.type("sd", "2.5").fault("sd") == ""
    assert explorer.recipe()["distribution"]["sd"] == 2.5
    explorer.follow("distribution=discrete&values=1,x,3")
    assert explorer.fault("values").startswith("“x” is not a number")
    explorer.follow("distribution=discrete&values=1,2&weights=1,-1")
    assert explorer.fault("weights").startswith("Entry 2: weights must be")


def test_a_wrong_link_is_refused_and_can_be_mended(explorer):
    explorer.open("distribution=Gaussian&meen=3&seed=1")
    assert "mean" in explorer.fault("meen")
    assert explorer.type("meen", "").recipe()["distribution"] == {"name": "normal", "mean": 0, "sd": 1}
    assert "gamma" in explorer.follow("distribution=gama").fault("distribution")
    for fragment in [
        "mixture&components=3",
        "mixture&components=[null,[]]",
        "%",
        "{}",
        "normal&proposal=[1]",
        "normal&lcg=5",
        "normal&__proto__=1",
    ]:
        assert explorer.follow(f"distribution={fragment}").text("#problem"), fragment


def test_a_slow_reply_does_not_replace_a_newer_one(explorer):
    explorer.open("distribution=poisson")
    held = []
    explorer.page.route("**/v1/summary", lambda route: held.append(route), times=1)
    with explorer.page.expect_request("**/v1/summary"):
        explorer.field("mean").fill("3")
    with explorer.page.expect_event("requestfailed", lambda request: request.url.endswith("/summary")):
        explorer.type("mean", "4")
    assert explorer.recipe()["distribution"]["mean"] == 4


def test_an_unreachable_server_can_be_tried_again(explorer):
    explorer.open("distribution=poisson")
    explorer.page.route("**/v1/summary", lambda route: route.abort(), times=1)
    assert "cannot be reached" in explorer.type("mean", "3").text("#problem")
    assert explorer.press("Try again").recipe()["distribution"]["mean"] == 3


def test_the_catalogue_decides_the_form_and_its_words_stay_text(explorer, http):
    markup = "<img src=x onerror=alert(1)>"
    distribution = next(
        distribution
        for distribution in http.get("/v1/distributions").json()["distributions"]
        if distribution["name"] == "normal"
    )
    distribution["description"] = markup
    distribution["parameters"].append({"name": "novel", "type": "number", "depth": 2, "description": markup})
    explorer.page.route(
        "**/v1/distributions", lambda route: route.fulfill(json={"distributions": [distribution]})
    )
    explorer.open("distribution=normal")
    assert explorer.text("#definition") == markup
    with explorer.page.expect_request("**/v1/summary") as sent:
        explorer.type("novel", "1 2\n3 4")
    assert sent.value.post_data_json["distribution"]["novel"] == [[1, 2], [3, 4]]
    assert markup in explorer.type("novel", "").type("sd", markup).fault("sd")
    assert explorer.page.locator("main img").count() == 0
