"""Shift and truncation, above all where the mass that is kept is too small for a double."""

import numpy as np
import pytest
from mpmath import mp

from tests.support.drawing import refusal, values
from tests.support.laws import UNIFORMS, assert_functions_agree, assert_inverts, at, law_of, resolved


@pytest.mark.parametrize("lower", [1, 8, 38, 1000])
@mp.workdps(50)
def test_a_far_normal_tail(lower):
    law, kept = law_of("normal", lower=lower), mp.ncdf(-lower)
    x, mean = lower + 1 / lower, mp.npdf(lower) / kept
    assert at(law.sf, x) == pytest.approx(float(mp.ncdf(-mp.mpf(x)) / kept), rel=1e-9)
    assert at(law.pdf, x) == pytest.approx(float(mp.npdf(x) / kept), rel=1e-9)
    assert law.moments() == pytest.approx((float(mean), float(1 + lower * mean - mean**2)), rel=1e-9, abs=0)


def test_the_exponential_has_no_memory():
    late = values({"name": "exponential", "mean": 2, "lower": 5000}, count=1000, seed=1)
    uniforms = values(count=1000, seed=1)
    np.testing.assert_allclose(-np.expm1((5000 - late) / 2), uniforms, rtol=0, atol=1e-12)


def test_a_tiny_upper_tail_is_not_lost():
    cut = resolved({"name": "exponential", "mean": 1, "upper_tail": 1e-200}).truncation
    assert (cut.upper, cut.upper_tail) == pytest.approx((200 * np.log(10), 1e-200), rel=1e-12, abs=0)


def test_discrete_bounds_are_inclusive_and_come_after_the_shift():
    law = law_of("binomial", n=4, p=0.5, shift=0.1, lower=1.1, upper=3.1)
    assert law.pdf(np.array([0.1, 1.1, 2.1, 3.1, 4.1])).tolist() == [0, 4 / 14, 6 / 14, 4 / 14, 0]


def test_tail_masses_report_what_was_really_cut_off():
    cut = resolved({"name": "binomial", "n": 4, "p": 0.5, "lower_tail": 0.1, "upper_tail": 0.1}).truncation
    assert cut[:4] == (1, 3, 1 / 16, 1 / 16)


def test_truncation_gives_moments_to_a_law_that_has_none():
    assert law_of("cauchy").moments() == (None, None)
    assert law_of("cauchy", lower=0).moments() == (None, None)
    assert law_of("cauchy", lower=-1, upper=1).moments() == (0, pytest.approx(4 / np.pi - 1, rel=1e-13))


@pytest.mark.parametrize(
    "distribution",
    [
        {"name": "normal", "lower": 1, "upper": 1 + 1e-12},
        {"name": "normal", "upper": -4000},
        {"name": "gamma", "shape": 2, "scale": 1, "upper": 1e-200},
        {"name": "beta", "alpha": 2, "beta": 3, "lower": 1 - 1e-12},
        {"name": "beta", "alpha": 2, "beta": 2, "min": -1e6, "max": 1e6, "lower": 0, "upper": 1e-3},
        {"name": "cauchy", "lower": 1e200},
        {"name": "pareto", "shape": 0.001, "upper": 1e6},
        {"name": "hyper_erlang", "rates": [1, 4], "stages": [2, 3], "upper_tail": 1 - 1e-12},
        {"name": "hyperexponential", "rates": [1, 4], "shift": -1, "upper": 0},
        {"name": "poisson", "mean": 5, "lower": 1e9},
        {"name": "poisson", "mean": 1e10, "upper": 100},
    ],
    ids=str,
)
def test_narrow_and_distant_ranges(distribution):
    law = resolved(distribution)
    assert_functions_agree(law.law)
    assert_inverts(law.law, UNIFORMS, law.inverter(UNIFORMS.copy()))


@pytest.mark.parametrize(
    "distribution",
    [
        {"name": "normal", "lower": 2, "upper": 1},
        {"name": "normal", "lower": 1, "upper": 1},
        {"name": "uniform", "lower": 1},
        {"name": "poisson", "mean": 3, "lower": 1.2, "upper": 1.8},
        {"name": "histogram", "edges": [0, 1, 2, 3], "weights": [1, 0, 1], "lower": 1, "upper": 2},
    ],
    ids=str,
)
def test_a_range_without_mass_is_refused(distribution):
    assert refusal(resolved, distribution).pointer == "/lower"


@pytest.mark.parametrize(
    "distribution", [{"name": "pareto", "shape": 0.01}, {"name": "geometric", "mean": 1e15}]
)
def test_values_too_large_for_a_double_are_refused_with_the_remedy(distribution):
    assert "upper" in refusal(values, distribution).detail
    assert values(distribution | {"upper": 1e12}, count=100, seed=1).max() <= 1e12
