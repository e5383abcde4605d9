"""A Poisson process whose rate varies."""

from itertools import pairwise

import numpy as np
import pytest
from scipy import stats

from tests.support.drawing import joined, refusal, values
from variated.errors import InvalidInput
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


@pytest.mark.parametrize(
    ("step", "times"), [(60, [0, 60, 120, 180]), (0.7, [0, 0.7, 1.4, 2.1]), (1 / 3, [0, 1 / 3, 2 / 3, 1])]
)
@pytest.mark.parametrize(
    "table", [{"rates": [9, 0, 40]}, {"rates": [9, 0, 40, 5], "interpolation": "linear"}]
)
def test_step_stands_for_the_times_that_a_user_would_type(step, times, table):
    stepped = arrivals(table, step=step, end=times[-1])
    assert joined(stepped.blocks()).tolist() == events(table, times=times).tolist() != []
    assert events(stepped.recipe).tolist() == events(table, times=times).tolist()


@pytest.mark.parametrize(
    ("recipe", "pointer"),
    [
        ({"rates": [1]}, "/times"),
        ({"rates": [1], "times": [0, 1], "step": 1}, "/step"),
        ({"rates": [1], "step": 0}, "/step"),
        ({"rates": [1], "step": 1, "interpolation": "linear"}, "/rates"),
        ({"rates": [1], "step": 1, "cyclic": True, "count": 10**10}, "/count"),
    ],
)
def test_a_table_needs_either_times_or_a_step(recipe, pointer):
    with pytest.raises(InvalidInput) as caught:
        arrivals(recipe)
    assert caught.value.faults[0].pointer == pointer


@pytest.mark.parametrize("recipe", [STEPS, RAMPS])
def test_counted_parts_equal_the_whole_window_and_run_on_if_cyclic(recipe):
    whole = events(recipe, cyclic=True, end=30)
    parts = [arrivals(recipe, cyclic=True, count=0)]
    for count in (1, 700, 0, whole.size):
        parts.append(arrivals(parts[-1].next, count=count))
    times = joined(block for part in parts for block in part.blocks())
    assert times[: whole.size].tolist() == whole.tolist()
    assert times.size == whole.size + 701
    assert times[whole.size] >= 30


def test_a_count_beyond_the_window_gives_what_there_is():
    assert events(STEPS, count=10**6).tolist() == events(STEPS).tolist()
    assert events({"step": 1, "rates": [0], "cyclic": True, "count": 5}).size == 0
