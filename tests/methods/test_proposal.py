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
    spike = {"name": "uniform", "min": 0.5, "max": 0.5005}
    law = {"name": "mixture", "components": [{"name": "uniform"}, spike], "weights": [999, 1]}
    assert rejection(law, {"name": "uniform"}, bound=1.1, count=5).count == 5
    assert "A trial showed" in refusal(rejection, law, {"name": "uniform"}, bound=1.1, count=50_000).detail
