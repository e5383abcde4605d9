import numpy as np
import pytest

from tests.support.drawing import refusal, values
from tests.support.laws import UNIFORMS, assert_functions_agree, assert_inverts, at, resolved


def mixture(*components, **fields):
    return {"name": "mixture", "components": list(components), **fields}


def normal(mean, sd=1):
    return {"name": "normal", "mean": mean, "sd": sd}


@pytest.mark.parametrize(
    "distribution",
    [
        mixture(normal(0, 1e-9), normal(1e9, 1e6), {"name": "cauchy"}),
        mixture(normal(1e9, 1e-9), {"name": "gamma", "shape": 0.01, "scale": 1, "shift": 5}),
        mixture(normal(90), {"name": "chi_square", "df": 0.351, "shift": 15}),
        mixture(normal(90), {"name": "kumaraswamy", "alpha": 0.213, "beta": 2.78, "shift": 2.5}),
        mixture(normal(0), normal(1e6), weights=[1, 1e-14]),
        mixture(*(normal(100 * i) for i in range(100))),
        mixture(mixture(normal(0), normal(50), lower=49), normal(-50), shift=3),
        mixture({"name": "geometric", "mean": 1e9}, {"name": "deterministic", "value": 0.5}),
        mixture({"name": "poisson", "mean": 2}, {"name": "poisson", "mean": 1e8}, lower=1),
    ],
)
def test_components_far_apart_or_of_very_different_scales(distribution):
    law = resolved(distribution)
    assert_functions_agree(law.law)
    assert_inverts(law.law, UNIFORMS, law.inverter(UNIFORMS.copy()))


def test_the_ends_of_a_gap_are_exact():
    law = resolved(mixture({"name": "uniform"}, {"name": "uniform", "min": 5, "max": 6})).law
    assert (at(law.quantile, 0.5), at(law.idf, 0.5), at(law.isf, 0.5)) == (1, 5, 1)


def test_a_gap_that_is_flat_only_to_rounding_is_split_in_the_middle():
    assert at(resolved(mixture(normal(0), normal(40))).law.quantile, 0.5) == pytest.approx(20, rel=1e-12)


def test_truncation_reweights_the_components():
    law = resolved(mixture({"name": "uniform", "max": 4}, {"name": "uniform"}, upper=1)).law
    assert law.moments() == pytest.approx((0.5, 1 / 12))
    far = resolved(mixture(normal(0), normal(1), lower=100)).law
    alone = resolved(normal(1) | {"lower": 100}).law
    np.testing.assert_allclose(far.idf(UNIFORMS), alone.idf(UNIFORMS), rtol=1e-14)


def test_a_component_that_overflows_is_refused_with_the_remedy():
    assert "upper" in refusal(values, mixture(normal(0), {"name": "loglogistic", "shape": 1e-15})).detail


def test_a_fault_points_into_the_component():
    assert refusal(resolved, mixture(normal(0), normal(0, -1))).pointer == "/components/1/sd"
    assert (
        refusal(resolved, mixture(normal(0), {"name": "uniform", "lower": 2})).pointer
        == "/components/1/lower"
    )


@pytest.mark.parametrize(
    ("near", "far", "bounds"),
    [
        (normal(10), normal(1000, 0.1), {"upper": 100}),
        (normal(10), mixture(normal(-1e6), normal(1e6)), {"lower": 0, "upper": 100}),
        (normal(0), normal(-1e5), {"lower": 100}),
        ({"name": "discrete", "values": [1e17, 2e17]}, {"name": "poisson", "mean": 3}, {"lower": 1e16}),
    ],
)
def test_a_component_far_outside_the_bounds_is_left_out(near, far, bounds):
    alone = values(near | bounds, count=50, seed=1)
    assert np.array_equal(values(mixture(near, far, **bounds), count=50, seed=1), alone)


def test_a_far_component_that_may_matter_is_not_left_out():
    assert "e^-10000000" in refusal(resolved, mixture(normal(0), normal(0.001), lower=4472.1365)).detail
