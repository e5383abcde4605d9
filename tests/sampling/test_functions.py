"""The replies of the function routes and of describe."""

import sys

import pytest

from tests.support.drawing import refusal
from variated.fields import parse
from variated.sampling.describe import Question, describe
from variated.sampling.functions import Points, evaluate

POISSON = {"name": "poisson", "mean": 4}


def at(name, law, points):
    return evaluate(name, parse(Points, {"distribution": law, "at": points}))


def described(law):
    return describe(parse(Question, {"distribution": law}))


def test_whole_numbers_stay_whole_beside_an_infinity():
    reply = at("idf", POISSON, [0, 0.5, 1])
    assert reply == {"values": [0, 4, sys.float_info.max], "infinite": [2]}
    assert [type(value) for value in reply["values"]] == [int, int, float]


def test_the_log_density_off_the_support_is_listed_as_infinite():
    assert at("logpdf", POISSON, [0, 0.5]) == {
        "values": [pytest.approx(-4), -sys.float_info.max],
        "infinite": [1],
    }


def test_no_points_give_no_values():
    assert at("quantile", POISSON, []) == {"values": []}


def test_a_bad_probability_is_pointed_at():
    assert refusal(at, "isf", POISSON, [0.5, -0.1]).pointer == "/at/1"


def test_describe_states_each_methods_traits():
    traits = {method.pop("name"): tuple(method.values()) for method in described(POISSON)["methods"]}
    assert traits == {
        "inversion": (True, True, True, 1),
        "arrivals": (True, False, False, 5),
        "product": (True, False, False, 5),
        "rvgs": (True, False, False, 5),
        "normal_approximation": (False, True, True, 1),
    }


def test_truncation_leaves_only_inversion_synchronized():
    reply = described({"name": "normal", "lower": 0})
    assert reply["truncation"] == {"lower": 0, "lower_tail": 0.5, "upper_tail": 0}
    assert "max" not in reply
    assert [method["name"] for method in reply["methods"] if method["synchronized"]] == ["inversion"]
    assert {method["name"]: method["uniforms"] for method in reply["methods"]}["redraw"] == pytest.approx(2)


def test_a_law_that_cannot_be_drawn_from_can_be_described():
    assert described({"name": "pareto", "shape": 0.001, "scale": 1})["min"] == 1
