"""Addresses, complete recipes and warnings."""

from itertools import islice

import numpy as np
import pytest

from tests.support.drawing import batch, joined, refusal, values
from tests.support.forms import FORMS
from variated.fields import parse
from variated.sampling import Recipe, is_quick

MRG = {"generator": "mrg32k3a"}


def test_the_recipe_is_complete():
    drawn = batch({"name": "Exponential", "mean": 2}, count=3, seed=42)
    assert drawn.next_offset == 3
    assert drawn.recipe == {
        "distribution": {"name": "exponential", "mean": 2.0},
        "count": 3,
        "generator": "philox",
        "seed": 42,
        "stream": 0,
        "substream": 0,
        "offset": 0,
        "method": "inversion",
        "antithetic": False,
        "revision": 1,
    }


@pytest.mark.parametrize(
    "address",
    [
        {"stream_name": "arrivals"},
        {"generator": "lehmer", "stream": 3},
        {"generator": "lcg", "lcg": {"a": 5, "c": 3, "m": 16}},
        {"generator": "mrg32k3a", "state": [1, 2, 3, 4, 5, 6], "substream": 9},
    ],
)
def test_an_unseeded_recipe_replays(address):
    drawn = batch(count=5, **address)
    assert (drawn.seed is None) == ("state" in address)
    assert np.array_equal(values(**drawn.recipe), joined(drawn.blocks()))


def test_unseeded_draws_differ():
    assert batch().seed != batch().seed


def test_a_stream_name_is_hashed_in_composed_form():
    assert batch(stream_name="abc").recipe["stream"] == 0xBA7816BF
    assert batch(stream_name="caf\u00e9").recipe["stream"] == batch(stream_name="cafe\u0301").recipe["stream"]


@pytest.mark.parametrize(
    ("recipe", "pointer"),
    [
        ({"stream": 0, "stream_name": "a"}, "/stream_name"),
        ({"stream": 2**32}, "/stream"),
        ({"generator": "lehmer", "stream_name": "a"}, "/stream_name"),
        ({"generator": "lehmer", "substream": 1}, "/substream"),
        ({"generator": "lehmer", "seed": 2**31 - 1}, "/seed"),
        ({"generator": "minstd_rand", "seed": 0}, "/seed"),
        ({"generator": "lcg_msvc", "stream": 1}, "/stream"),
        ({"generator": "lcg"}, "/lcg"),
        ({"generator": "lcg", "lcg": {"a": 3, "m": 2**53 + 1}}, "/lcg/m"),
        ({"generator": "mersenne"}, "/generator"),
        ({"lcg": {"a": 5, "m": 16}}, "/lcg"),
        ({"state": [1] * 6}, "/state"),
        (MRG | {"state": [1] * 6, "seed": 1}, "/state"),
        (MRG | {"state": [1] * 5}, "/state"),
        (MRG | {"state": [1, 1, 1, 0, 0, 0]}, "/state"),
        (MRG | {"state": [1, 1, 1, 4294944443, 1, 1]}, "/state/3"),
        (MRG | {"state": [-5, 1, 1, 1, 1, 1]}, "/state/0"),
        ({"offset": 2**53 - 2, "count": 2}, "/offset"),
        ({"count": 10**9 + 1}, "/count"),
        ({"revision": 3}, "/revision"),
    ],
)
def test_refused(recipe, pointer):
    assert refusal(batch, **recipe).pointer == pointer


@pytest.mark.parametrize(
    ("law", "generator", "uneven"),
    [
        ({"name": "equilikely", "min": 1, "max": 6}, "lehmer", False),
        ({"name": "equilikely", "min": 1, "max": 10**9}, "lehmer", True),
        ({"name": "equilikely", "min": 1, "max": 10**9}, "philox", False),
        ({"name": "equilikely", "min": 1, "max": 2**31}, "lcg_msvc", False),
        ({"name": "equilikely", "min": 1, "max": 2**33}, "lcg_msvc", True),
        ({"name": "equilikely", "min": 1, "max": 3 * 2**50}, "philox", True),
        ({"name": "geometric", "mean": 1e9}, "mrg32k3a", True),
        ({"name": "discrete", "values": [0, 1e15]}, "lehmer", False),
    ],
)
def test_too_many_outcomes_for_the_generator_is_a_warning(law, generator, uneven):
    assert ["resolve evenly" in warning for warning in batch(law, generator=generator).warnings] == [
        True
    ] * uneven


def test_an_inexact_method_is_a_warning():
    assert "inexact" in batch({"name": "normal"}, method="power_approximation").warnings[0]
    assert batch({"name": "normal"}, method="box_muller", count=2).warnings == []


def test_only_small_draws_from_a_law_already_set_up_are_quick():
    law = {"name": "gamma", "shape": 2.71828, "scale": 3.14159}
    assert not is_quick(parse(Recipe, {"distribution": law}))
    batch(law, count=0)
    assert is_quick(parse(Recipe, {"distribution": law, "count": 100}))
    assert not is_quick(parse(Recipe, {"distribution": law, "count": 10**6}))


@pytest.mark.parametrize("form", FORMS)
def test_the_larger_blocks_of_a_long_draw_hold_the_same_values(form):
    address = {"seed": 1, "offset": 1}
    start = joined(islice(batch(FORMS[form], count=10**9, **address).blocks(), 2))
    assert start.tobytes() == values(FORMS[form], count=start.size, **address).tobytes()


def test_a_recipe_keeps_its_stream_name_beside_the_number():
    recipe = batch(stream_name="abc").recipe
    assert (recipe["stream"], recipe["stream_name"]) == (0xBA7816BF, "abc")
    assert batch(**recipe).recipe == recipe


@pytest.mark.parametrize("name", ["abc ", "abc\r", "\tabc", "abc\u00a0", "\ufeffabc", "abc\u200b", "abc\0"])
def test_an_invisible_end_of_a_stream_name_is_kept_with_a_warning(name):
    drawn = batch(stream_name=name)
    assert drawn.recipe["stream"] != 0xBA7816BF
    assert 'another stream than "abc"' in drawn.warnings[0]
    assert batch(stream_name="a b c").warnings == []


@pytest.mark.parametrize("bounds", [{}, {"lower": -0.5}])
def test_a_split_box_muller_pair_is_a_warning_and_skip_resumes_it(bounds):
    recipe = {"distribution": {"name": "normal"} | bounds, "method": "box_muller", "seed": 1}
    whole, splits = values(count=30, **recipe), 0
    for count in range(1, 20):
        first = batch(count=count, **recipe)
        resumed = (
            {"offset": first.next_offset - 2, "skip": 1} if first.warnings else {"offset": first.next_offset}
        )
        assert np.array_equal(values(count=30 - count, **recipe, **resumed), whole[count:])
        splits += len(first.warnings)
    assert 0 < splits < 19
