import pytest

from variated.errors import InvalidInput
from variated.fields import parse
from variated.sampling import Recipe

NORMAL = {"name": "normal"}


def refusal(**recipe):
    with pytest.raises(InvalidInput) as caught:
        parse(Recipe, {"distribution": NORMAL, **recipe})
    return caught.value.detail


@pytest.mark.parametrize(
    ("recipe", "words"),
    [
        ({"distribution": {"name": "exponential", "lambda": 2}}, "mean 'rate'?"),
        ({"distribution": {"name": "poisson", "lambda": 2}}, "mean 'mean'?"),
        ({"distribution": NORMAL | {"sigma": 2}}, "mean 'sd'?"),
        ({"distribution": {"name": "exp"}}, "mean 'exponential'?"),
        ({"distribution": {"name": "gamma", "shape": -1, "scale": 1}}, "must be positive (at least 1e-15"),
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


def test_nothing_is_suggested_when_nothing_is_near():
    assert "Did you mean" not in refusal(distribution=NORMAL | {"format": "csv"})


def test_the_absent_parameters_of_other_laws_are_harmless():
    generated = {"distribution": NORMAL | {"rates": [], "df": None}, "state": [], "seed": None}
    assert parse(Recipe, generated) == parse(Recipe, {"distribution": NORMAL})
