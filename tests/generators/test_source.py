"""The zero rule, antithetic uniforms and the generators' warnings."""

import math

import numpy as np
import pytest

from tests.support.drawing import batch, values
from variated.generators import LARGEST_UNIFORM, SMALLEST_UNIFORM, Source, Substream, generator_named, listing

STARTS_AT_ZERO = {"generator": "lcg", "lcg": {"a": 5, "c": 3, "m": 16}, "seed": 9}
EXPONENTIAL = {"name": "exponential", "mean": 1}


def test_zero_is_kept_for_a_bounded_law_and_is_half_a_step_otherwise():
    assert values(**STARTS_AT_ZERO)[0] == 0
    assert values(EXPONENTIAL, **STARTS_AT_ZERO)[0] == pytest.approx(-math.log(1 - 1 / 32))


def test_the_antithetic_of_zero_stays_in_the_support():
    assert values(antithetic=True, **STARTS_AT_ZERO)[0] == 1
    assert values({"name": "equilikely", "min": 1, "max": 6}, antithetic=True, **STARTS_AT_ZERO)[0] == 6
    assert values(EXPONENTIAL, antithetic=True, **STARTS_AT_ZERO)[0] == pytest.approx(math.log(32))


def test_the_finest_step_never_reflects_to_one():
    source = Source(generator_named("pcg64"), Substream(1, 0, 0), 0)
    assert source.adjusted(np.zeros(1))[0] == SMALLEST_UNIFORM
    assert source._replace(antithetic=True).adjusted(np.zeros(1))[0] == LARGEST_UNIFORM


@pytest.mark.parametrize("entry", listing(), ids=lambda entry: entry["name"])
def test_every_listed_example_draws_and_reflects(entry):
    plain = values(count=100, **entry["example"])
    assert np.array_equal(values(count=100, antithetic=True, **entry["example"]), 1 - plain)
    assert ((plain >= 0) & (plain < 1)).all()


def test_a_warning_begins_with_the_first_uniform_past_the_period():
    assert batch(count=16, **STARTS_AT_ZERO).warnings == []
    assert "period of 16" in batch(count=17, **STARTS_AT_ZERO).warnings[0]
    assert "period of 4" in batch(count=5, generator="lcg", lcg={"a": 5, "m": 16}, seed=1).warnings[0]


def test_a_warning_begins_with_the_first_uniform_of_the_next_stream():
    at_the_end = {"generator": "lehmer", "seed": 1, "offset": 8_367_781}
    assert batch(count=1, **at_the_end).warnings == []
    assert "next stream" in batch(count=2, **at_the_end).warnings[0]
    assert batch(count=2, stream=255, **at_the_end).warnings == []
