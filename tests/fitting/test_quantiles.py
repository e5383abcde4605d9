"""From percentiles to a distribution."""

import numpy as np
import pytest
from scipy import stats

from tests.support.drawing import refusal, values
from tests.support.fitting import answer, by_title, reasons, warned
from variated.fitting import QuantileFitRequest, fit_quantiles
from variated.fitting.families import law_of

LEVELS = [0.1, 0.5, 0.9]


def near(value):
    return pytest.approx(value, rel=1e-6, abs=0)


def matched(values, levels=LEVELS, **fields):
    return answer(fit_quantiles, QuantileFitRequest, levels=levels, values=values, **fields)


@pytest.mark.parametrize("unit", [1e-9, 1, 1e12])
def test_exact_percentiles_give_their_distribution_first(unit):
    first = matched(stats.gamma.ppf(LEVELS, 2.5, scale=4 * unit))["fits"][0]
    assert first["distribution"] == {"name": "gamma", "shape": near(2.5), "scale": near(4 * unit)}


@pytest.mark.parametrize("ends", [{}, {"min": 0, "max": 60}, {"min": 2, "mode": 8, "max": 60}])
def test_every_fit_can_be_drawn_from_keeps_the_ends_and_states_its_own_error(ends):
    fits = matched([30, 5, 12], [0.9, 0.1, 0.5], **ends)["fits"]
    assert len(fits) > 20 and fits[0]["max_error"] < (0.5 if "mode" in ends else 1e-5)
    for found in fits:
        law = law_of(found["distribution"])
        assert np.isfinite(values(found["distribution"], count=3, seed=1)).all()
        assert ends.get("min", -np.inf) <= law.low and law.high <= ends.get("max", np.inf)
        error = abs(law.quantile(np.array(LEVELS)) - [5, 12, 30]).max()
        assert found["max_error"] >= error if "mode" in ends else found["max_error"] == error


def test_the_ends_and_the_mode_become_parameters():
    theirs = stats.triang(0.25, loc=2, scale=8).ppf(LEVELS)
    response = matched(theirs, min=2, mode=4, max=10, candidates=["triangular", "beta", "gamma"])
    fits = by_title(response)
    assert response["fits"][0]["distribution"] == {"name": "triangular", "min": 2, "max": 10, "mode": 4}
    assert {"min": 2, "max": 10}.items() <= fits["beta"]["distribution"].items()
    assert {"shift": 2, "upper": 10}.items() <= fits["gamma"]["distribution"].items()


def test_an_inexact_fit_shares_its_miss_evenly():
    (found,) = matched([5, 12, 30], candidates=["normal"])["fits"]
    assert found["max_error"] == pytest.approx(2.75, abs=1e-3)


def test_of_exact_fits_a_well_known_one_with_a_variance_leads():
    assert matched([10, 20, 40], min=0)["fits"][0]["name"] == "lognormal"


def test_a_mode_is_one_more_condition():
    (found,) = matched([stats.gamma.ppf(0.9, 3)], [0.9], mode=2, candidates=["gamma"])["fits"]
    assert found["distribution"] == {"name": "gamma", "shape": near(3), "scale": near(1)}


def test_what_cannot_be_matched_is_skipped_or_warned_of():
    response = matched([1, 9], [0.1, 0.9], candidates=["burr", "poisson", "normal"])
    assert list(reasons(response)) == ["burr", "poisson"] and warned(response, "negative")


@pytest.mark.parametrize(
    ("fields", "pointer"),
    [
        ({"levels": [10, 50, 90]}, "/levels/0"),
        ({"levels": [0.1, 0.9]}, "/values"),
        ({"levels": [0.5, 0.1, 0.9]}, "/values"),
        ({"min": 1}, "/min"),
        ({"max": 4, "mode": 5}, "/mode"),
    ],
)
def test_refusals(fields, pointer):
    assert refusal(matched, [1, 2, 3], **fields).pointer == pointer
