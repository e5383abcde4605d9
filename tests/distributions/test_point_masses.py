"""Distributions with both point masses and a density, and point masses at decimals."""

import numpy as np
import pytest

from tests.support.drawing import values
from tests.support.laws import UNIFORMS, assert_functions_agree, assert_inverts, at, resolved
from variated.fields import parse
from variated.sampling.functions import Points, evaluate
from variated.sampling.summary import SummaryRecipe, summarise

EXPONENTIAL = {"name": "exponential", "mean": 2}
POISSON = {"name": "poisson", "mean": 2}
TIED = {"name": "empirical", "data": [0, 5, 5, 5, 10]}


def mixture(*components, **fields):
    return {"name": "mixture", "components": list(components), **fields}


def constant(value):
    return {"name": "deterministic", "value": value}


def function(name, distribution, *points):
    return evaluate(name, parse(Points, {"distribution": distribution, "at": list(points)}))


def summary(distribution, **fields):
    return summarise(parse(SummaryRecipe, {"distribution": distribution, "count": 4000, "seed": 1, **fields}))


MIXED = [
    mixture(constant(0), EXPONENTIAL, weights=[3, 7]),
    mixture(constant(0), {"name": "normal"}, shift=0.1),
    mixture(POISSON, {"name": "cauchy"}, lower=1, upper=30),
    mixture(constant(-1e300), constant(1e-300), {"name": "gamma", "shape": 0.05, "scale": 1}),
    mixture(TIED, mixture(constant(5), EXPONENTIAL | {"clamp_upper": 3}), EXPONENTIAL | {"round": "up"}),
    mixture({"name": "equilikely", "min": 0, "max": 10**6}, EXPONENTIAL),
]


@pytest.mark.parametrize("distribution", MIXED)
def test_inversion_gives_each_point_mass_exactly(distribution):
    law = resolved(distribution).law
    x, exact = law.inverter(UNIFORMS.copy()), law.idf(UNIFORMS)
    assert_functions_agree(law)
    assert_inverts(law, UNIFORMS, x)
    on_a_mass = law.point_mass(exact) > 1e-9
    assert on_a_mass.any() and np.array_equal(x[on_a_mass], exact[on_a_mass])
    atoms = np.unique(exact[on_a_mass & (law.cdf(exact) < 1)])
    assert np.array_equal(law.quantile(law.cdf(atoms)), atoms)


@pytest.mark.parametrize("method", ["inversion", "redraw", "composition"])
def test_a_bound_on_a_point_mass_keeps_all_of_it(method):
    distribution = mixture({"name": "empirical", "data": [3, 3]}, EXPONENTIAL, lower=3)
    x = values(distribution, method=method, count=20_000, seed=1)
    assert (x == 3).mean() == pytest.approx(1 / (1 + np.exp(-1.5)), abs=0.01)


def test_pdf_says_what_it_leaves_out():
    assert function("pdf", TIED, 2, 5) == {
        "values": [0.05, 0.05],
        "masses": [0, 0.5],
        "point_masses": {"values": [5], "probabilities": [0.5], "total": 0.5},
    }
    assert function("pdf", MIXED[0], 0)["values"] == pytest.approx([0.35])
    assert function("pdf", EXPONENTIAL, 0).keys() == function("pdf", POISSON, 0).keys() == {"values"}


def test_a_summary_counts_a_point_mass_in_the_bin_that_it_starts():
    report = summary(TIED, bins=2, range=[0, 10])
    assert report["histogram"]["expected"] == pytest.approx([1000, 3000])
    assert report["point_masses"]["counts"] == [(values(TIED, count=4000, seed=1) == 5).sum()]


def test_the_test_of_fit_gives_a_point_mass_its_own_cell():
    fit = summary({"name": "empirical", "data": [0, 0, 0, 0, 1, 1, 1, 2]})["fit"]
    assert fit["df"] > 4 and fit["p_value"] > 0.01


def test_data_in_whole_minutes_get_bins_of_whole_minutes():
    data = np.random.default_rng(1).poisson(12, 300).tolist()
    edges = np.array(summary({"name": "empirical", "data": data})["histogram"]["edges"])
    assert (edges % 1 == 0.5).all()


@pytest.mark.parametrize(
    ("distribution", "method", "expected"),
    [
        (POISSON | {"shift": 0.14, "upper": 1.14}, "inversion", {0.14, 1.14}),
        (POISSON | {"shift": 0.14, "upper": 1.14}, "product", {0.14, 1.14}),
        ({"name": "discrete", "values": [0.14, 0.5], "shift": 1, "upper": 1.14}, "rejection", {1.14}),
        ({"name": "discrete", "values": [0.1, 0.7, 2], "shift": 0.1, "lower": 0.8}, "redraw", {0.8, 2.1}),
        ({"name": "empirical", "data": [0.2, 0.2, 1], "shift": 0.1, "upper": 0.3}, "inversion", {0.3}),
        (mixture(POISSON | {"shift": 0.1}, constant(5), shift=0.2, upper=0.3), "composition", {0.3}),
    ],
)
def test_an_inclusive_bound_survives_a_decimal_shift(distribution, method, expected):
    assert set(values(distribution, method=method, count=200, seed=1)) == expected


def test_a_shifted_point_mass_is_found_at_its_decimal_and_at_its_double():
    shifted, whole = POISSON | {"shift": 0.14}, resolved(POISSON).law
    for name in ("pdf", "logpdf", "cdf", "sf"):
        assert function(name, shifted, 1.14, 1 + 0.14)["values"] == [at(getattr(whole, name), 1)] * 2
    assert function("cdf", shifted, 1.13999999999999)["values"] == [at(whole.cdf, 0)]
    both = mixture(shifted, constant(1.14))
    assert function("pdf", both, 1.14)["values"] == pytest.approx([0.5 + 0.5 * at(whole.pdf, 1)])
