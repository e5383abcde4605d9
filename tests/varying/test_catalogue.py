"""Every number of every distribution can vary, and gives what single draws give."""

import numpy as np
import pytest

from tests.support.forms import EXAMPLES
from tests.support.laws import resolved
from tests.varying.compare import assert_as_single_draws
from variated.distributions import CATALOGUE
from variated.distributions.mean_and_sd import MeanAndSd
from variated.fields import field_kinds
from variated.varying.families import FAMILIES

# These two vary only in scale when they are centred on 0, and otherwise need set-ups.
VECTORISED = set(FAMILIES) - {"folded_normal", "rice"}
OTHER_FORMS = [
    {"name": "generalized_gamma", "shape": 0.7, "power": -2, "scale": 3},
    {"name": "exponential", "rate": 3},
    {"name": "erlang", "k": 3, "mean": 5},
    {"name": "erlang", "k": 3, "scale": 5},
    {"name": "gamma", "shape": 0.7, "rate": 3},
    {"name": "beta", "alpha": 0.7, "beta": 3, "min": -1, "max": 4},
    {"name": "beta", "mean": 1, "sd": 0.5, "min": -1, "max": 4},
    {"name": "lognormal", "mean": 3, "sd": 2},
    {"name": "lognormal", "median": 3, "sigma": 2},
    {"name": "geometric", "p_continue": 0.8},
    {"name": "geometric", "mean": 70},
    {"name": "pascal", "n": 4, "mean": 70},
    {"name": "gev", "shape": -0.3, "location": 2, "scale": 3},
    {"name": "generalized_pareto", "shape": 0, "location": 2, "scale": 3},
]
BY_MEAN_AND_SD = [
    {"name": name, "mean": 0.5, "sd": 0.9 if name in ("negative_binomial", "hyperexponential") else 0.2}
    for name, model in CATALOGUE.items()
    if issubclass(model, MeanAndSd)
]


def near(distribution, field):
    """Three values of the field that keep the example valid."""
    value = distribution[field]
    if field_kinds(CATALOGUE[distribution["name"]])[field].item is int:
        return [value, value + 1, value + 2]
    return [value, value * 0.93, value * 0.81] if value else [0, 0.01, 0.002]


def numbers(distribution):
    return [field for field, value in distribution.items() if isinstance(value, int | float)]


def split(distribution, fields):
    common = {field: value for field, value in distribution.items() if field not in fields}
    return common, {field: near(distribution, field) for field in fields}


@pytest.mark.parametrize("distribution", [*EXAMPLES.values(), *OTHER_FORMS, *BY_MEAN_AND_SD], ids=str)
def test_each_parameter(distribution):
    for offset, field in enumerate(numbers(distribution)):
        set_ups = assert_as_single_draws(*split(distribution, [field]), offset=3 * offset)
        if distribution["name"] in VECTORISED or field in ("location", "scale"):
            assert set_ups == 0, field


@pytest.mark.parametrize("distribution", [{"name": "folded_normal"}, {"name": "rice", "nu": 0}], ids=str)
def test_a_centred_length_varies_in_scale(distribution):
    assert assert_as_single_draws(distribution, {"sigma": [2, 0, 0.3]}) == 0


@pytest.mark.parametrize("name", EXAMPLES)
def test_modifiers_alone_never_need_a_set_up(name):
    example = EXAMPLES[name]
    shifts = np.array([0, 0, 0] if "labels" in example else [0.1, -3, 0])
    law = resolved(example).law
    lower, upper = law.idf(np.array([0.2, 0.01, 0.7])), law.idf(np.array([0.9, 0.4, 0.999]))
    varying = {"lower": (lower + shifts - 1e-3).tolist(), "upper": (upper + shifts + 1e-3).tolist()}
    if shifts.any():
        varying["shift"] = shifts.tolist()
    assert assert_as_single_draws(example, varying) == 0


@pytest.mark.parametrize("name", sorted(VECTORISED))
def test_parameters_with_truncation_and_clamps(name):
    example = EXAMPLES[name]
    common, varying = split(example, numbers(example)[:1])
    low, middle, high = resolved(example).law.idf(np.array([0.15, 0.6, 0.9])).tolist()
    bounds = {"lower": low + 0.5, "upper": high + 0.5, "shift": 0.5}
    assert assert_as_single_draws(common | bounds, varying, antithetic=True) == 0
    tails = {"lower_tail": [0.111, 0, 0.777], "clamp_upper": [middle, high, middle]}
    assert assert_as_single_draws(common | {"upper_tail": 0.0123}, varying | tails) == 0


@pytest.mark.parametrize("direction", ["nearest", "down", "up"])
@pytest.mark.parametrize(
    ("distribution", "varying"),
    [
        ({"name": "normal", "round_to": 0.1}, {"mean": [0, -3.3, 70, 0.25], "sd": [1, 0.01, 20, 0]}),
        ({"name": "gamma", "scale": 3, "lower": 2, "clamp_upper": 9.5}, {"shape": [0.5, 3, 40]}),
        ({"name": "cauchy", "round_to": 0.25}, {"location": [0, 9], "shift": [0.1, -4]}),
        ({"name": "poisson", "round_to": 2}, {"mean": [1, 5, 9, 90, 7, 3], "shift": [0, 1, 2, 3, 4, 5]}),
        ({"name": "empirical", "data": [1, 1, 2, 2, 2, 3, 3]}, {"lower": [0, 1, 1.5, 2]}),
    ],
)
def test_rounding(distribution, varying, direction):
    assert assert_as_single_draws(distribution | {"round": direction}, varying) == 0


@pytest.mark.parametrize(
    ("distribution", "varying"),
    [
        ({"name": "poisson", "shift": 0.14, "lower": 1.14, "upper": 1.14}, {"mean": [1, 2]}),
        ({"name": "poisson", "shift": 0.35, "round": "nearest", "round_to": 0.1}, {"mean": [1, 20]}),
        ({"name": "normal", "sd": 0, "shift": 0.1, "round": "down", "round_to": 0.1}, {"mean": [0.7, 0.2]}),
        ({"name": "gamma", "scale": 1, "round": "up"}, {"shape": [1e-9, 1e-6]}),
        ({"name": "normal", "round": "up"}, {"round_to": [0.1, 5]}),
    ],
)
def test_values_on_the_edge_of_a_bound_or_a_cell(distribution, varying):
    assert assert_as_single_draws(distribution, varying) > 0
