"""Distributions stated by their mean and sd, or with no spread."""

import mpmath as mp
import numpy as np
import pytest

from tests.support.drawing import batch, joined, refusal, values
from tests.support.laws import resolved
from variated.distributions import CATALOGUE, parse_distribution
from variated.distributions.mean_and_sd import MeanAndSd
from variated.fields import parse
from variated.limits import DEFAULT_LIMITS
from variated.sampling.describe import Question, describe

FAMILIES = [name for name, model in CATALOGUE.items() if issubclass(model, MeanAndSd)]


def spec(name, **parameters):
    return parse_distribution({"name": name, **parameters}, DEFAULT_LIMITS)


def described(name, **parameters):
    return describe(parse(Question, {"distribution": {"name": name, **parameters}}))


def ordinary(name):
    stated = {"name": name, "mean": 8, "sd": 20 if name == "hyperexponential" else 4}
    return stated | ({"min": -1, "max": 96} if name == "beta" else {})


def exact_shape_and_scale(name, variation, guess):
    """For a mean of 1."""

    def moment(order, shape):
        return mp.gamma(1 + order / shape) if name == "weibull" else 1 / mp.sinc(order * mp.pi / shape)

    def miss(log_shape):
        shape = mp.exp(log_shape)
        return (1 - moment(1, shape) ** 2 / moment(2, shape) * (1 + variation**2)) / min(variation**2, 1)

    start = mp.log(guess)
    shape = mp.exp(mp.findroot(miss, (start, start + mp.mpf(1e-20)), tol=1e-60))
    return float(shape), float(1 / moment(1, shape))


@pytest.mark.parametrize("name", ["weibull", "loglogistic"])
def test_solved_shapes_are_right_over_the_whole_range(name):
    least, most = CATALOGUE[name].variations
    with mp.workdps(120):
        for variation in [*np.geomspace(least, most, 25), *np.linspace(0.1, 3, 10)]:
            usual = spec(name, mean=1, sd=float(variation)).usual()
            shape, scale = exact_shape_and_scale(name, mp.mpf(float(variation)), usual.shape)
            assert usual.shape == pytest.approx(shape, rel=2e-15, abs=0)
            assert usual.scale == pytest.approx(scale, rel=2e-15 * max(1, -np.log(scale) * 2), abs=0)


@pytest.mark.parametrize("name", FAMILIES)
def test_the_usual_parameters_have_that_mean_and_sd(name):
    stated = ordinary(name)
    usual = described(**stated)["usual"]
    assert "sd" not in usual
    assert resolved(usual).law.moments() == pytest.approx((8, stated["sd"] ** 2), rel=1e-13)
    assert values(usual, count=50, seed=1).tolist() == values(stated, count=50, seed=1).tolist()


@pytest.mark.parametrize("name", FAMILIES)
def test_a_recipe_keeps_the_form_that_it_was_given(name):
    assert spec(**ordinary(name)).to_json() == described(**ordinary(name))["distribution"] == ordinary(name)


def test_defaults_still_fill_the_usual_parameters():
    assert spec("weibull", shape=2).to_json() == {"name": "weibull", "shape": 2, "scale": 1}
    assert spec("uniform", max=3).to_json() == {"name": "uniform", "min": 0, "max": 3}
    assert spec("gumbel").to_json() == {"name": "gumbel", "location": 0, "scale": 1}


@pytest.mark.parametrize(
    ("name", "method"), [("beta", "rejection"), ("hyperexponential", "composition"), ("uniform", "rvgs")]
)
def test_methods_see_the_usual_parameters(name, method):
    stated = ordinary(name) | {"shift": 1, "upper": 12}
    ours, usual = (values(d, method=method, count=50, seed=1) for d in (stated, described(**stated)["usual"]))
    assert ours.tolist() == usual.tolist()


@pytest.mark.parametrize(
    ("distribution", "pointer", "words"),
    [
        ({"name": "beta", "mean": 0.5, "sd": 0.5}, "/sd", "which is 0.5"),
        ({"name": "beta", "mean": 8, "sd": 1}, "/mean", "0.0 and 1.0"),
        ({"name": "negative_binomial", "mean": 4, "sd": 2}, "/sd", "poisson"),
        ({"name": "hyperexponential", "mean": 8, "sd": 4}, "/sd", "gamma"),
        ({"name": "hyperexponential", "mean": 8, "sd": 9, "weights": [1, 2]}, "/sd", "weights"),
        ({"name": "gamma", "mean": 1, "sd": 1e9}, "/sd", "1e+07 times the mean"),
        ({"name": "gamma", "mean": 1e-300, "sd": 1e-305}, "/sd", "supported range"),
        ({"name": "gamma", "mean": 8}, "/sd", "mean and sd"),
        ({"name": "gamma", "scale": 8}, "/shape", "shape and scale"),
        ({"name": "logistic", "mean": 8, "scale": 1}, "/mean", "exactly one"),
        ({"name": "lognormal", "median": 8, "sd": 1}, "/median", "median and sigma"),
    ],
)
def test_an_impossible_statement_is_refused_with_the_remedy(distribution, pointer, words):
    fault = refusal(resolved, distribution)
    assert fault.pointer == pointer and words in fault.detail


@pytest.mark.parametrize(
    "distribution",
    [
        *(ordinary(name) | {"sd": 0} for name in [*FAMILIES, "normal", "lognormal"]),
        *({"name": name, "min": 8, "max": 8} for name in ("uniform", "loguniform")),
        *({"name": name, "min": 8, "mode": 8, "max": 8} for name in ("triangular", "pert")),
        {"name": "beta", "alpha": 2, "beta": 3, "min": 8, "max": 8},
        {"name": "lognormal", "median": 8, "sigma": 0},
        {"name": "lognormal", "mu": 0, "sigma": 0, "shift": 7, "lower": 0},
        {"name": "empirical", "data": [8]},
    ],
    ids=str,
)
def test_no_spread_gives_the_constant_for_one_uniform(distribution):
    drawn = batch(distribution, count=3, seed=1)
    assert joined(drawn.blocks()).tolist() == [8, 8, 8] and drawn.next_offset == 3
    assert described(**distribution)["sd"] == 0


@pytest.mark.parametrize("method", ["box_muller", "rvgs", "rejection"])
def test_a_sweep_keeps_its_method_at_no_spread(method):
    assert values({"name": "normal", "mean": 8, "sd": 0}, method=method, count=2, seed=1).tolist() == [8, 8]


@pytest.mark.parametrize("name", [name for name, model in CATALOGUE.items() if model.alternatives])
def test_every_alternative_converts_to_every_other(name):
    start = ordinary(name) if name in FAMILIES else {"name": name, **CATALOGUE[name].example}
    forms = described(**start, shift=2)["equivalents"]
    assert len(forms) == len(CATALOGUE[name].alternatives)
    levels = np.array([0.01, 0.4, 0.99])
    for form, group in zip(forms, CATALOGUE[name].alternatives, strict=True):
        assert set(group) <= set(form)
        assert resolved(form).law.idf(levels) == pytest.approx(resolved(start).law.idf(levels) + 2, rel=1e-12)
        for again, first in zip(described(**form)["equivalents"], forms, strict=True):
            assert again.keys() == first.keys()
            assert all(
                again[field] == pytest.approx(first[field], rel=1e-12) for field in first.keys() - {"name"}
            )


@pytest.mark.parametrize(
    "distribution",
    [
        {"name": "inverse_gamma", "shape": 1.5},
        {"name": "hyperexponential", "rates": [1, 2]},
        {"name": "gamma", "mean": 8, "sd": 0},
        {"name": "logistic", "mean": 8, "sd": 0},
        {"name": "logistic", "scale": 1e-200},
    ],
)
def test_an_alternative_that_cannot_state_the_distribution_is_left_out(distribution):
    assert len(described(**distribution)["equivalents"]) == 1
