"""Conformance: settings, refusals and warnings."""

import json

import pytest

from clients.tests.driving import Failure
from clients.tests.inputs import NORMAL, one_draw
from clients.tests.relay import relay
from clients.tests.running import KEY


def test_a_url_may_have_a_prefix_and_lack_its_scheme(driver, server, python):
    with relay(server, prefix="/tools/variated") as (url, _):
        driver.connect(url.removeprefix("http://") + "/", KEY)
        driver.input("pairs")
        assert driver("next", 5) == one_draw(python, "pairs", 5)


@pytest.mark.parametrize(
    ("settings", "words"),
    [
        ({"key": "wrong"}, "key is not known"),
        ({"key": "clé"}, "key has"),
        ({"url": "ftp://127.0.0.1"}, "must start with http"),
    ],
)
def test_bad_settings_are_explained(driver, settings, words):
    with pytest.raises(Failure, match=words):
        driver.connect(**settings)
        driver("study", "café", 0)


@pytest.mark.parametrize(
    ("choice", "words"),
    [
        ({"study": "thé"}, "thé"),
        ({"name": "duree de soin"}, "durée de soin"),
        ({"scenario": "plus vit"}, "plus vite"),
        ({"replication": -1}, "replication"),
    ],
)
def test_a_refusal_has_the_servers_words_and_is_not_sent_again(driver, server, choice, words):
    with relay(server) as (url, replies):
        driver.connect(url)
        with pytest.raises(Failure, match=words) as refusal:
            driver.input(**{"name": "pairs"} | choice)
            driver("next", 1)
    (refused,) = [reply for reply in replies if reply.status != 200]
    assert json.loads(refused.body)["detail"] in str(refusal.value)


def test_bad_recipes_are_explained(driver):
    with pytest.raises(Failure, match="'exponential'"):
        driver("open", json.dumps({"distribution": {"name": "exponentail"}}))
        driver("next", 1)
    with pytest.raises(Failure, match=r"\bp\b"):
        driver("varying", 0, 0.5, 1.5)


def test_only_a_categorical_input_has_labels(driver):
    driver.input("pairs")
    with pytest.raises(Failure, match="categorical"):
        driver("labels", 1)


def test_a_row_is_never_taken_for_a_value(driver, python):
    driver.input("patient")
    if driver.language == "r":
        assert driver("next", 1) == one_draw(python, "patient", 1)
    else:
        with pytest.raises(Failure, match="row"):
            driver("next", 1)


def test_a_warning_is_not_repeated_in_later_replications(driver, python):
    inexact = {"distribution": NORMAL, "method": "power_approximation"}
    study = {"seed": 1, "inputs": {"x": inexact}}
    with pytest.warns(UserWarning, match="inexact"):
        python.push_study("inexact", study)
    driver("study", "inexact", 0)
    times = []
    for replication in range(3):
        driver("replication", "", replication, 0)
        driver("input", "x")
        driver("next", 500)
        times.append(driver.log.count("power_approximation is inexact"))
    assert 0 < times[0] == times[-1]
