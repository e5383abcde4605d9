"""What every registered law must satisfy, plain, shifted and truncated. A new law needs no code here."""

import json
from pathlib import Path

import numpy as np
import pytest
from scipy import integrate

from tests.support.forms import EXAMPLES, FORMS
from tests.support.laws import UNIFORMS, assert_functions_agree, assert_inverts, resolved
from variated.distributions import parse_distribution
from variated.limits import DEFAULT_LIMITS

every_form = pytest.mark.parametrize("distribution", FORMS.values(), ids=FORMS)
DISCRETE = {label: form for label, form in FORMS.items() if resolved(form).law.discrete}


def likely_values(law):
    return law.support_between(law.quantile(np.array([5e-324]))[0], law.isf(np.array([1e-30]))[0], 10_000)


def test_every_law_has_reference_values():
    """tests/api/test_reference.py checks the values themselves."""
    covered = set()
    for file in Path(__file__).parents[1].glob("reference/*.json"):
        for case in json.loads(file.read_text(encoding="utf-8"))["cases"]:
            if case["path"] in ("/v1/pdf", "/v1/cdf", "/v1/idf") and "refuse" not in case and "body" in case:
                name = parse_distribution(case["body"]["distribution"], DEFAULT_LIMITS).name
                covered.add((name, case["path"][4:]))
    wanted = {(name, function) for name in EXAMPLES for function in ("pdf", "cdf", "idf")}
    assert sorted(wanted - covered) == []


@every_form
def test_the_functions_agree_with_one_another(distribution):
    assert_functions_agree(resolved(distribution).law)


@every_form
def test_inversion_is_monotone_and_within_its_error_bound(distribution):
    law = resolved(distribution)
    u = np.unique(np.concatenate([UNIFORMS, np.random.default_rng(2).random(20_000)]))
    assert_inverts(law.law, u, law.inverter(u.copy()))


def test_the_error_bound_notices_a_slightly_wrong_inverse():
    law = resolved(EXAMPLES["gamma"])
    with pytest.raises(AssertionError):
        assert_inverts(law.law, UNIFORMS, law.inverter(UNIFORMS.copy()) * (1 + 1e-11))


@every_form
def test_tail_variates_keep_their_relative_accuracy(distribution):
    law = resolved(distribution)
    u = UNIFORMS[(UNIFORMS < 0.01) | (UNIFORMS > 0.99)]
    np.testing.assert_allclose(law.inverter(u.copy()), law.law.idf(u), rtol=1e-8)


@every_form
def test_a_bounded_law_inverts_zero_and_one_into_its_support(distribution):
    law = resolved(distribution)
    ends = law.inverter(np.array([0.0, 1.0])) if law.law.bounded else law.law.idf(np.array([0.0, 1.0]))
    assert ends.tolist() == pytest.approx([law.law.low, law.law.high], rel=1e-15)


@pytest.mark.parametrize("distribution", DISCRETE.values(), ids=DISCRETE)
def test_discrete_inversion_is_a_linear_search_of_the_masses(distribution):
    law = resolved(distribution)
    values = likely_values(law.law)
    masses = law.law.pdf(values)

    def search(u):
        total = 0.0
        for value, mass in zip(values, masses, strict=True):
            total += mass
            if u < total:
                return value
        return None

    u = np.random.default_rng(3).random(1000)
    assert law.inverter(u.copy()).tolist() == [search(each) for each in u]


@pytest.mark.parametrize("distribution", DISCRETE.values(), ids=DISCRETE)
def test_steps_belong_to_the_right_values(distribution):
    law = resolved(distribution)
    values = likely_values(law.law)
    cdf, sf = law.law.tails(values)
    visible = (np.diff(cdf, prepend=0) > 0) & (cdf >= UNIFORMS[0]) & (cdf < 1)
    assert (law.law.quantile(cdf[visible]) == values[visible]).all()
    assert (law.law.isf(sf[sf < 0.5]) == values[sf < 0.5]).all()
    assert (law.law.idf(cdf[visible]) > values[visible]).all()
    assert (law.inverter(cdf[visible]) == law.law.idf(cdf[visible])).all()


@every_form
def test_the_density_integrates_to_the_cdf(distribution):
    law = resolved(distribution).law
    if law.discrete:
        values = likely_values(law)
        np.testing.assert_allclose(np.cumsum(law.pdf(values)), law.cdf(values), rtol=1e-12, atol=1e-320)
        return
    cuts = law.idf(np.linspace(0.01, 0.99, 400))
    cuts = np.union1d(cuts, np.clip(law.corners(), cuts[0], cuts[-1]))
    points, weights = np.polynomial.legendre.leggauss(12)
    x = cuts[:-1, None] + np.diff(cuts)[:, None] * (points + 1) / 2
    masses = law.pdf(x.ravel()).reshape(x.shape) @ weights * np.diff(cuts) / 2
    errors = np.sort(abs(masses / np.diff(law.cdf(cuts)) - 1))
    # One cell may hold a kink, as Laplace's law has.
    assert errors[-2] < 1e-7 and errors[-1] < 1e-4


def expectation(law, function):
    """E function(X), from the quantiles alone."""
    if law.discrete:
        values = likely_values(law)
        return np.sum(law.pdf(values) * function(values))
    depth = np.concatenate([np.linspace(np.log(2), 10, 6000, endpoint=False), np.linspace(10, 200, 4000)])
    tail = np.exp(-depth)
    return integrate.simpson((function(law.quantile(tail)) + function(law.isf(tail))) * tail, x=depth)


@every_form
def test_the_moments_are_those_of_the_quantiles(distribution):
    law = resolved(distribution).law
    mean, variance = law.moments()
    if mean is None:
        # A tail too heavy for a mean falls no faster than 1/x.
        assert law.isf(np.array([1e-20]))[0] >= 0.99e10 * law.isf(np.array([1e-10]))[0]
        return
    assert expectation(law, lambda x: x) == pytest.approx(mean, rel=1e-9, abs=1e-5 * variance**0.5)
    assert expectation(law, lambda x: (x - mean) ** 2) == pytest.approx(variance, rel=1e-4, abs=1e-25)


@pytest.mark.parametrize("distribution", EXAMPLES.values(), ids=EXAMPLES)
def test_closed_form_moments_equal_the_numerical_ones(distribution):
    law = resolved(distribution).law
    with np.errstate(all="ignore"):
        numerical = law._moments()
    assert law.raw_moments() == pytest.approx(numerical, rel=1e-12, abs=1e-14, nan_ok=True)
