"""A Poisson process whose rate varies."""

from itertools import pairwise

import numpy as np
import pytest
from scipy import stats

from tests.support.drawing import joined, refusal, values
from variated.fields import parse
from variated.sampling.arrivals import ArrivalsRecipe, plan_arrivals

STEPS = {"times": [0, 1, 3, 4, 6, 7], "rates": [0, 500, 0, 20, 0]}
RAMPS = {"times": [2, 4, 5, 6, 9], "rates": [0, 300, 0, 0, 80], "interpolation": "linear"}


def arrivals(recipe, **more):
    return plan_arrivals(parse(ArrivalsRecipe, {"seed": 6} | recipe | more))


def events(recipe, **more):
    return joined(arrivals(recipe, **more).blocks())


def cumulative_rate(recipe, time):
    """Λ from the first time, by the area of each piece."""
    times, rates = recipe["times"], recipe["rates"]
    cycles, within = divmod(time - times[0], times[-1] - times[0])
    total = 0.0
    for index, (left, right) in enumerate(pairwise(times)):
        slope = (rates[index + 1] - rates[index]) / (right - left) if "interpolation" in recipe else 0
        for copies, width in [(cycles, right - left), (1, np.clip(times[0] + within, left, right) - left)]:
            total = total + copies * width * (rates[index] + slope * width / 2)
    return total


@pytest.mark.parametrize("recipe", [STEPS, RAMPS])
@pytest.mark.parametrize(
    "window", [{}, {"start": 2.5, "end": 5.5}, {"cyclic": True, "start": -11.5, "end": 400.25}]
)
def test_events_invert_the_cumulative_rate_with_one_uniform_each(recipe, window):
    planned = arrivals(recipe, offset=3, **window)
    origin = cumulative_rate(recipe, planned.recipe["start"])
    levels = np.cumsum(values({"name": "exponential", "mean": 1}, seed=6, offset=3, count=planned.count + 1))
    times = joined(planned.blocks())
    np.testing.assert_allclose(cumulative_rate(recipe, times) - origin, levels[:-1], rtol=1e-9)
    assert levels[-2] < cumulative_rate(recipe, planned.recipe["end"]) - origin <= levels[-1]
    assert planned.next_offset == 3 + times.size + 1
    assert (np.diff(times) >= 0).all()


def test_the_count_in_each_stretch_is_poisson_and_a_zero_rate_has_none():
    cycles = 400
    times = events(STEPS, cyclic=True, end=7 * cycles)
    edges = (7 * np.arange(cycles)[:, None] + STEPS["times"][:-1]).ravel()
    counts = np.histogram(times, [*edges, 7 * cycles])[0].reshape(cycles, 5)
    assert not counts[:, [0, 2, 4]].any()
    for stretch, mean in [(1, 1000), (3, 40)]:
        assert abs(counts[:, stretch].mean() - mean) < 3.5 * (mean / cycles) ** 0.5
        assert 0.001 < stats.chi2.sf(((counts[:, stretch] - mean) ** 2).sum() / mean, cycles) < 0.999


@pytest.mark.parametrize("recipe", [STEPS, RAMPS])
def test_consecutive_windows_continue_one_another(recipe):
    following, parts = recipe | {"cyclic": True, "start": 2}, []
    for end in [2, 2.0001, 3.5, 3.7, 5.5, 5.6, 7, 16, 30.5]:
        planned = arrivals(following, end=end)
        following = planned.next
        parts.append(joined(planned.blocks()))
    whole = arrivals(recipe, cyclic=True, start=2, end=30.5)
    np.testing.assert_allclose(joined(parts), joined(whole.blocks()), rtol=1e-11)
    assert planned.next_offset == whole.next_offset


def test_a_rate_of_zero_throughout_uses_one_uniform():
    planned = arrivals({"times": [0, 1], "rates": [0]}, cyclic=True, end=1e300)
    assert (planned.count, planned.next_offset, joined(planned.blocks()).size) == (0, 1, 0)


def test_a_huge_rate_before_the_window_costs_no_accuracy():
    late = events({"times": [0, 1, 9], "rates": [1e30, 5]}, start=1)
    assert np.array_equal(late, events({"times": [1, 9], "rates": [5]}))


@pytest.mark.parametrize(
    ("recipe", "pointer"),
    [
        ({"times": [0, 1, 1], "rates": [1, 1]}, "/times/2"),
        ({"times": [0, 1], "rates": [1, 1]}, "/rates"),
        ({"times": [0, 1], "rates": [1], "interpolation": "linear"}, "/rates"),
        ({"times": [0, 1], "rates": [-1]}, "/rates/0"),
        ({"times": [0, 1e300], "rates": [1e300]}, "/rates"),
        ({"times": [0, 1], "rates": [1e10]}, "/end"),
        (STEPS | {"interpolation": "cubic"}, "/interpolation"),
        (STEPS | {"end": 8}, "/end"),
        (STEPS | {"start": -1}, "/start"),
        (STEPS | {"start": 3, "end": 2}, "/end"),
        (STEPS | {"generator": "lcg", "lcg": {"a": 1, "m": 2**50}}, "/end"),
    ],
)
def test_refused(recipe, pointer):
    assert refusal(arrivals, recipe).pointer == pointer
