"""Rejection from a proposal given in the recipe."""

import math

import numpy as np
import pytest

from tests.support import textbook as book
from tests.support.drawing import batch, joined, refusal, values

GAMMA = {"name": "gamma", "shape": 2, "scale": 1}
WIDE = {"name": "exponential", "mean": 2}
DIE = {"name": "equilikely", "min": 0, "max": 5}


def rejection(law, proposal, **recipe):
    return batch(law, method="rejection", proposal=proposal, **{"seed": 4, "count": 500} | recipe)


def assert_by_the_book(drawn, propose, chance):
    u = book.Tape(values(seed=4, count=20_000))
    expected = [book.rejection(u, propose, chance) for _ in range(drawn.count)]
    np.testing.assert_allclose(joined(drawn.blocks()), expected, rtol=1e-12)
    assert drawn.next_offset == u.used


@pytest.mark.parametrize("upper", [None, 3])
def test_a_continuous_target_is_truncated_by_drawing_again(upper):
    assert_by_the_book(
        rejection(GAMMA | {"upper": upper}, WIDE, bound=1.5),
        lambda v: -2 * math.log1p(-v),
        lambda y: 2 * y * math.exp(-y / 2) / 1.5 if y <= (upper or math.inf) else 0,
    )


def test_a_proposal_that_fits_only_the_truncated_law_is_held_against_that():
    half_normal, tight = {"name": "normal", "lower": 0}, math.sqrt(2 * math.e / math.pi)
    drawn = rejection(half_normal, {"name": "exponential", "mean": 1}, bound=tight)
    assert_by_the_book(drawn, lambda v: -math.log1p(-v), lambda y: math.exp(-((y - 1) ** 2) / 2))


def test_the_bound_is_worked_out_for_a_finite_target_and_replays():
    drawn = rejection({"name": "binomial", "n": 4, "p": 0.5}, DIE)
    assert drawn.recipe["bound"] == pytest.approx(6 * 6 / 16)
    assert_by_the_book(drawn, lambda v: int(6 * v), lambda k: math.comb(4, k) / 6)
    assert np.array_equal(values(**drawn.recipe), joined(drawn.blocks()))


@pytest.mark.parametrize(
    ("law", "proposal", "bound", "pointer", "words"),
    [
        (GAMMA, WIDE, None, "/bound", "Add bound"),
        (GAMMA, WIDE, 1.4, "/bound", "f/q reaches 1.47"),
        (GAMMA, WIDE, 1e12, "/count", "inversion"),
        (GAMMA, DIE, 9, "/proposal", "continuous"),
        (DIE, WIDE, 9, "/proposal", "discrete"),
        (GAMMA, {"name": "uniform", "max": 500}, 500, "/proposal", "cover"),
        (DIE, {"name": "discrete", "values": [0, 1, 2, 4, 5]}, None, "/proposal", "cover the target at 3"),
        (
            {"name": "uniform", "max": 3},
            {"name": "mixture", "components": [{"name": "uniform"}, {"name": "uniform", "min": 2, "max": 3}]},
            9,
            "/proposal",
            "cover",
        ),
        (GAMMA, {"name": "pareto", "shape": 0.001, "scale": 1}, 9, "/proposal/upper", "overflow"),
    ],
)
def test_unsound_proposals_are_refused(law, proposal, bound, pointer, words):
    fault = refusal(rejection, law, proposal, bound=bound)
    assert fault.pointer == pointer
    assert words in fault.detail


def test_a_violation_too_narrow_for_the_probes_is_refused_when_a_trial_meets_it():
    # Revision 1 has the fewest probes.
    recipe = {"bound": 1.1, "revision": 1}
    spike = {"name": "uniform", "min": 0.5, "max": 0.5005}
    law = {"name": "mixture", "components": [{"name": "uniform"}, spike], "weights": [999, 1]}
    assert rejection(law, {"name": "uniform"}, count=5, **recipe).count == 5
    assert "A trial showed" in refusal(rejection, law, {"name": "uniform"}, count=50_000, **recipe).detail


def _mixture(*components, **fields):
    return {"name": "mixture", "components": list(components), **fields}


UNIFORM = {"name": "uniform"}
MANY = {"name": "equilikely", "min": 0, "max": 10**7}


@pytest.mark.parametrize(
    ("target", "proposal", "words"),
    [
        (UNIFORM, {"name": "histogram", "edges": [0, 0.5, 0.500001, 1], "weights": [1, 0, 1]}, "cover"),
        (UNIFORM, {"name": "histogram", "edges": [0, 0.5, 0.5001, 1], "weights": [1, 1e-9, 1]}, "f/q"),
        (UNIFORM, _mixture(UNIFORM | {"max": 0.5}, UNIFORM | {"min": 0.50001}), "cover"),
        (
            UNIFORM,
            {"name": "density", "pdf": "min(1,max(0,1e9*(abs(x-0.5)-1e-5)))", "min": 0, "max": 1},
            "cover",
        ),
        (_mixture(UNIFORM, UNIFORM | {"min": 0.5, "max": 0.500001}, weights=[1e5, 1]), UNIFORM, "f/q"),
        (MANY, _mixture(MANY | {"max": 5 * 10**6}, MANY | {"min": 5 * 10**6 + 2}), "cover"),
        (
            {"name": "geometric", "mean": 500},
            _mixture(
                {"name": "geometric", "mean": 500, "upper": 1776},
                {"name": "geometric", "mean": 500, "lower": 1778},
            ),
            "cover",
        ),
        ({"name": "empirical", "data": [0, 0.5, 0.5, 1]}, UNIFORM, "point mass"),
    ],
)
def test_a_narrow_fault_in_the_proposal_is_refused_at_once(target, proposal, words):
    assert words in refusal(rejection, target, proposal, bound=3, count=1).detail


def test_rejection_keeps_the_targets_point_masses_and_drops_the_proposals():
    target = {"name": "empirical", "data": [0, 0, 0, 1, 2]}
    proposal = _mixture({"name": "discrete", "values": [0, 1.5]}, UNIFORM | {"max": 2})
    x = np.concatenate(list(rejection(target, proposal, bound=2, count=20_000).blocks()))
    assert (x == 0).mean() == pytest.approx(0.5, abs=0.015)
    assert not (x == 1.5).any() and x.mean() == pytest.approx(0.5, abs=0.02)


def test_a_mixture_that_truncation_leaves_discrete_is_compared_by_its_masses():
    """Its density at 1, which is that of the uniform, once stood in for them."""
    parts = [{"name": "poisson", "mean": 2}, {"name": "uniform"}]
    target = {"name": "mixture", "components": parts, "lower": 1}
    proposal = {"name": "geometric", "mean": 2}
    sample = values(target, method="rejection", proposal=proposal, bound=3, count=5000, seed=1)
    assert sample.mean() == pytest.approx(2 / (1 - np.exp(-2)), abs=0.07)


@pytest.mark.parametrize("bound", [{}, {"upper": 1.14}])
def test_a_proposal_may_have_a_decimal_bound_as_the_target_does(bound):
    target = {"name": "poisson", "mean": 3, "shift": 0.14, "upper": 1.14}
    proposal = {"name": "equilikely", "min": 0, "max": 1, "shift": 0.14} | bound
    sample = values(target, method="rejection", proposal=proposal, count=4000, seed=1)
    assert set(sample) == {0.14, 1.14} and (sample == 1.14).mean() == pytest.approx(0.75, abs=0.03)
