"""Continuous variates keep the documented bound, for every shape and far into the tails."""

import numpy as np
import pytest

from tests.support.laws import resolved
from tests.varying.compare import assert_as_single_draws
from variated.laws.common_densities import LogGamma as TabulatedLogGamma
from variated.laws.common_densities import LogOdds as TabulatedLogOdds
from variated.varying import gamma_idf, log_gamma_idf
from variated.varying.shapes import LogGamma, LogOdds

_TAILS = np.geomspace(2.0**-53, 0.01, 60)
UNIFORMS = np.concatenate([_TAILS, np.linspace(0.01, 0.99, 400), 1 - _TAILS])
SHAPES = [1e-15, 1e-6, 0.01, 0.3, 1, 2.5, 9.99, 31.9, 32, 199, 201, 1e4, 1e9, 1e18]


def assert_inverts(cdf, sf, least_shape):
    """Against quadrature of the density, which shares nothing with the kernels."""
    errors = abs(np.where(UNIFORMS < 0.5, cdf - UNIFORMS, sf - (1 - UNIFORMS)))
    assert errors.max() < 1e-13
    if least_shape >= 0.01:
        assert (errors / np.minimum(UNIFORMS, 1 - UNIFORMS)).max() < 1e-9


@pytest.mark.parametrize("shape", SHAPES)
def test_gamma(shape):
    core = TabulatedLogGamma(shape)
    with np.errstate(all="ignore"):
        assert_inverts(*core.tails(LogGamma(shape).draw(UNIFORMS) + np.log(shape / core.centre)), shape)


@pytest.mark.parametrize("alpha", SHAPES)
def test_beta(alpha):
    for beta in SHAPES[SHAPES.index(alpha) % 2 :: 2]:
        with np.errstate(all="ignore"):
            tails = TabulatedLogOdds(alpha, beta).tails(LogOdds(alpha, beta).draw(UNIFORMS))
        assert_inverts(*tails, min(alpha, beta))


def test_the_logarithm_goes_on_where_a_gamma_variate_underflows():
    u, shape = np.array([0.3, 0.3]), np.array([2.5, 1e-9])
    single = resolved({"name": "gamma", "shape": 2.5, "scale": 1}).law.idf(u[:1])[0]
    assert gamma_idf(u, shape).tolist() == [pytest.approx(single, rel=1e-13), 0]
    assert log_gamma_idf(u, shape) == pytest.approx(
        [np.log(single), np.log(0.3) / 1e-9 - np.euler_gamma], rel=1e-13
    )


@pytest.mark.parametrize(
    ("distribution", "varying"),
    [
        ({"name": "normal"}, {"lower": [5, 20, 34], "mean": [0, 1, -1]}),
        ({"name": "normal", "sd": 2}, {"upper": [-10, -40, -68]}),
        ({"name": "weibull", "shape": 2.5}, {"lower": [0, 30, 250], "scale": [10, 10, 20]}),
        ({"name": "gamma", "scale": 1}, {"shape": [0.5, 3, 900], "lower": [400, 90, 1500]}),
        ({"name": "gamma", "scale": 1}, {"shape": [0.5, 3, 900], "upper": [1e-200, 1e-9, 500]}),
        ({"name": "beta", "beta": 40}, {"alpha": [0.5, 3, 900], "lower": [0.9, 0.99, 0.999]}),
        ({"name": "student"}, {"df": [1, 30], "lower": [1e30, 50]}),
        ({"name": "poisson", "lower": 1}, {"mean": [1e-9, 0.3, 7, 4000]}),
        ({"name": "poisson"}, {"mean": [5, 1e4], "lower": [150, 11_500], "upper": [152, 11_600]}),
        ({"name": "binomial", "p": 0.4, "shift": 0.1}, {"n": [500, 9], "upper": [20.1, 0.1]}),
        ({"name": "negative_binomial", "mean": 30}, {"n": [0.4, 50], "lower": [9000, 300]}),
    ],
)
def test_truncation_in_far_tails_needs_no_set_up(distribution, varying):
    for seed in (1, 2):
        assert assert_as_single_draws(distribution, varying, seed=seed) == 0


@pytest.mark.parametrize(
    ("distribution", "varying"),
    [
        ({"name": "normal"}, {"lower": [40, 1000]}),
        ({"name": "normal", "lower": 1}, {"upper": [1.000001, 1 + 1e-12]}),
        ({"name": "discrete", "values": [0.1, 0.2, 0.7], "shift": 0.1}, {"lower": [0.1 + 0.2, 0.7 + 0.1]}),
        ({"name": "binomial", "n": 4, "p": 0.5}, {"lower_tail": [1 / 16, 5 / 16]}),
    ],
)
def test_what_is_too_fine_to_tell_gets_a_set_up(distribution, varying):
    assert assert_as_single_draws(distribution, varying) == 2
