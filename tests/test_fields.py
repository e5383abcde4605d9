import re

import pytest

from variated.errors import InvalidInput
from variated.fields import parse
from variated.sampling import Recipe

NORMAL = {"name": "normal"}


def refusal(**recipe):
    with pytest.raises(InvalidInput) as caught:
        parse(Recipe, {"distribution": NORMAL, **recipe})
    return caught.value.detail


def hints(detail):
    return re.findall(r"Did you mean '(\w+)'", detail)


@pytest.mark.parametrize(
    ("recipe", "words"),
    [
        ({"distribution": {"name": "exponential", "lambda": 2}}, "mean 'rate'?"),
        ({"distribution": {"name": "poisson", "lambda": 2}}, "mean 'mean'?"),
        ({"distribution": NORMAL | {"sigma": 2}}, "mean 'sd'?"),
        ({"distribution": {"name": "exp"}}, "mean 'exponential'?"),
        ({"distribution": {"name": "gamma", "shape": -1, "scale": 1}}, "must be positive (at least 1e-15"),
        ({"distribution": NORMAL | {"variance": 2}}, "square root"),
        ({"distribution": NORMAL | {"min": 0}}, "clamp_lower."),
        ({"distribution": NORMAL | {"round": "floor"}}, "mean 'down'?"),
        ({"distribution": NORMAL | {"round_to": 5}}, "Add round"),
        ({"distribution": NORMAL | {"clamp_lower": 2, "clamp_upper": 1}}, "at least clamp_lower"),
        ({"size": 5}, "mean 'count'?"),
        ({"sede": None}, "mean 'seed'?"),
        ({"mean": 2}, "inside distribution"),
        ({"distribution": NORMAL | {"count": 2}}, "beside distribution"),
        ({"antithetic": "maybe"}, "true or false"),
        ({"stream_name": 5}, "text in quotes"),
        ({"stream": "arrivals"}, "stream_name"),
        ({"count": "10^6"}, "1e6"),
        ({"count": "1,000"}, "thousands"),
        ({"seed": ""}, "leave it out"),
        ({"distribution": NORMAL | {"mean": "−2"}}, "minus sign"),
        ({"distribution": NORMAL | {"upper": "Inf"}}, "no bound"),
    ],
)
def test_a_refusal_names_the_remedy(recipe, words):
    assert words in refusal(**recipe)


@pytest.mark.parametrize(
    ("name", "field", "meant"),
    [
        ("normal", "scale", "sd"),
        ("normal", "maen", "mean"),
        ("beta", "a", "alpha"),
        ("uniform", "a", "min"),
        ("gumbel", "mu", "location"),
        ("logistic", "sigma", "scale"),
        ("weibull", "lambda", "scale"),
        ("hyperexponential", "rate", "rates"),
        ("normal", "clampLower", "clamp_lower"),
        ("normal", "format", None),
        ("normal", "rate", None),
        ("normal", "power", None),
        ("gamma", "median", None),
        ("gamma", "beta", None),
        ("weibull", "rate", None),
        ("triangular", "mean", None),
        ("lognormal", "sigma2", None),
        ("lognormal", "scale", None),
        ("f", "df", None),
    ],
)
def test_a_parameter_is_suggested_only_if_it_means_the_same(name, field, meant):
    assert hints(refusal(distribution={"name": name, field: 1})) == ([meant] if meant else [])


@pytest.mark.parametrize(
    ("name", "meant"),
    [
        ("log_normal", "lognormal"),
        ("lnorm", "lognormal"),
        ("nbinom", "negative_binomial"),
        ("wiebull", "weibull"),
        ("exponentail", "exponential"),
        ("poison", "poisson"),
        *(
            (name, None)
            for name in ("multinomial", "loggamma", "chi", "zeta", "truncnormal", "johnson_sl", "log")
        ),
    ],
)
def test_a_distribution_is_suggested_only_if_it_is_the_same(name, meant):
    assert hints(refusal(distribution={"name": name})) == ([meant] if meant else [])


@pytest.mark.parametrize(
    ("recipe", "words"),
    [
        ({"distribution": {"name": "discrete", "values": [1, None]}}, "not null."),
        ({"distribution": {"name": "mixture", "components": [None]}}, "not null."),
        ({"count": True}, "not true."),
        ({"stream_name": False}, "not false."),
        ({"distribution": NORMAL | {"mean": float("nan")}}, "not NaN."),
    ],
)
def test_a_value_is_quoted_in_the_words_of_json(recipe, words):
    assert words in refusal(**recipe)


def test_the_absent_parameters_of_other_distributions_are_harmless():
    generated = {"distribution": NORMAL | {"rates": [], "df": None}, "state": [], "seed": None}
    assert parse(Recipe, generated) == parse(Recipe, {"distribution": NORMAL})
