import math
from decimal import ROUND_CEILING, ROUND_FLOOR, Decimal

import numpy as np
import pytest
from scipy import special, stats

from tests.support.drawing import batch, refusal, values
from tests.support.forms import EXAMPLES, with_methods
from tests.support.laws import UNIFORMS, assert_functions_agree, at, resolved
from variated.fields import parse
from variated.sampling.summary import SummaryRecipe, summarise

NORMAL = {"name": "normal", "mean": 8, "sd": 4}
EXPONENTIAL = {"name": "exponential", "mean": 8}


def by_hand(x, direction, step):
    cells = Decimal(repr(x)) / Decimal(repr(step)) + (Decimal("0.5") if direction == "nearest" else 0)
    return float(
        cells.to_integral_value(ROUND_CEILING if direction == "up" else ROUND_FLOOR) * Decimal(repr(step))
    )


@pytest.mark.parametrize("direction", ["nearest", "down", "up"])
@pytest.mark.parametrize("step", [1, 0.1, 0.05, 0.3, 15, 1e-7])
def test_rounding_is_that_of_the_decimals(direction, step):
    typed = {"name": "discrete", "values": [k / 200 for k in range(-700, 700, 5)]}
    for distribution in (NORMAL, typed):
        plain = values(distribution, count=1500, seed=1).tolist()
        x = values(distribution | {"round": direction, "round_to": step}, count=1500, seed=1)
        assert x.tolist() == [by_hand(value, direction, step) for value in plain]
        assert not np.signbit(x[x == 0]).any()


def test_a_third_is_a_third():
    assert set(values({"name": "uniform", "round": "up", "round_to": 1 / 3}, count=50, seed=1)) == {
        1 / 3,
        2 / 3,
        1,
    }


@pytest.mark.parametrize("direction", ["down", "up"])
def test_a_shifted_point_mass_is_rounded_as_its_decimal(direction):
    shifted = {"name": "discrete", "values": [0.2, 0.7], "shift": 0.1, "round": direction, "round_to": 0.1}
    assert set(values(shifted, count=50, seed=1)) == {0.3, 0.8}
    assert resolved(shifted).law.pdf(np.array([0.3, 0.8])).tolist() == [0.5, 0.5]


def test_every_method_rounds_and_then_clamps_its_plain_values():
    forms = {(method, label.split(", ")[1]): (label, law) for label, law, method, _ in with_methods()}
    for (method, _), (label, distribution) in forms.items():
        recipe = {"method": method, "count": 40, "seed": 1}
        plain = values(distribution, **recipe)
        low, high = np.quantile(plain, [0.2, 0.8]).tolist()
        modified = distribution | {"round": "down", "round_to": 0.25, "clamp_lower": low, "clamp_upper": high}
        assert np.array_equal(values(modified, **recipe), (np.floor(4 * plain) / 4).clip(low, high)), label


@pytest.mark.parametrize("name", [name for name in EXAMPLES if "labels" not in EXAMPLES[name]])
def test_every_distribution_agrees_with_its_functions(name):
    low, high = resolved(EXAMPLES[name]).law.idf(np.array([0.1, 0.9])).tolist()
    u = (np.arange(2000) + 0.5) / 2000 + 1e-9
    clamps = {"clamp_lower": low, "clamp_upper": high}
    for modifiers in (clamps, {"round": "nearest", "round_to": 0.3} | clamps):
        final = resolved(EXAMPLES[name] | modifiers)
        x, (mean, variance) = final.inverter(u.copy()), final.law.moments()
        np.testing.assert_allclose(final.law.idf(u[::20]), x[::20], rtol=1e-9, atol=1e-10)
        assert mean == pytest.approx(x.mean(), abs=1e-3 * (high - low) + 1e-12)
        assert math.sqrt(variance) == pytest.approx(x.std(), abs=2e-3 * (high - low) + 1e-12)


@pytest.mark.parametrize(
    "distribution",
    [
        NORMAL | {"round": "up", "round_to": 0.1, "clamp_upper": 9.95},
        {"name": "gamma", "shape": 0.001, "scale": 1, "round": "up"},
        {"name": "poisson", "mean": 9, "round": "nearest", "round_to": 2, "clamp_lower": 5},
        {"name": "skellam", "mean1": 8, "mean2": 2.5, "round": "down", "round_to": 3},
        {"name": "empirical", "data": [0, 1, 1, 1, 2, 2, 3.5], "round": "down"},
        {
            "name": "mixture",
            "components": [NORMAL | {"round": "up", "round_to": 0.1}],
            "shift": 0.03,
            "lower": 2,
        },
        {
            "name": "mixture",
            "components": [NORMAL | {"round": "up"}, EXPONENTIAL | {"round": "down"}],
            "upper": 9,
        },
    ],
)
def test_masses_add_up_to_the_cdf(distribution):
    law = resolved(distribution).law
    assert_functions_agree(law)
    support = law.atoms(10**5)
    masses = law.pdf(support)
    np.testing.assert_allclose(np.cumsum(masses), law.cdf(support), rtol=1e-9, atol=1e-16)
    assert law.moments()[0] == pytest.approx((masses * support).sum(), rel=1e-12)
    assert np.isin(resolved(distribution).inverter(UNIFORMS.copy()), support).all()


def test_an_end_without_mass_is_no_value():
    assert resolved(EXPONENTIAL | {"round": "up"}).law.low == 1
    assert resolved({"name": "uniform", "max": 10, "round": "down"}).law.high == 9
    assert set(values({"name": "gamma", "shape": 1e-9, "scale": 1, "round": "up"}, count=9, seed=1)) == {1}


def test_masses_of_fine_steps_and_far_tails_keep_their_digits():
    fine = resolved({"name": "normal", "round": "nearest", "round_to": 1e-9}).law
    assert at(fine.pdf, 0.5) == pytest.approx(1e-9 * stats.norm.pdf(0.5), rel=1e-12)
    far = resolved({"name": "normal", "round": "down"}).law
    assert at(far.logpdf, 40) == pytest.approx(stats.norm.logsf(40), rel=1e-8)


def _geometric(mean):
    count = 1 / math.expm1(1 / mean)
    return count, count * (1 + count)


@pytest.mark.parametrize(
    ("distribution", "expected"),
    [
        *(
            ({"name": "exponential", "mean": mean, "round": "down"}, _geometric(mean))
            for mean in (0.1, 2e4, 1e9)
        ),
        (
            {"name": "pareto", "shape": 2.5, "round": "down"},
            (special.zeta(2.5), 2 * special.zeta(1.5) - special.zeta(2.5) - special.zeta(2.5) ** 2),
        ),
        ({"name": "pareto", "shape": 1.5, "round": "up"}, (1 + special.zeta(1.5), None)),
        ({"name": "cauchy", "round": "nearest"}, (None, None)),
        (
            {"name": "equilikely", "min": 0, "max": 10**7 - 1, "round": "down", "round_to": 5},
            (5 * (2e6 - 1) / 2, 25 * (4e12 - 1) / 12),
        ),
        ({"name": "empirical", "data": [0, 7e5, 7e5, 1e6], "round": "down"}, (1.9e6 / 3 - 1 / 3, ...)),
        ({"name": "cauchy", "clamp_lower": -1, "clamp_upper": 1}, (0, 2 / math.pi)),
        ({"name": "pareto", "shape": 0.5, "clamp_upper": 100}, (19, 1333 - 19**2)),
    ],
)
def test_moments(distribution, expected):
    for found, wanted in zip(resolved(distribution).law.moments(), expected, strict=True):
        assert wanted is ... or found == (wanted and pytest.approx(wanted, rel=1e-9))


def test_whole_values_are_integers_unless_they_could_pass_2_to_the_53():
    heavy = {"name": "pareto", "shape": 0.5, "round": "down"}
    assert [batch(d).integer for d in (heavy, heavy | {"clamp_upper": 9}, heavy | {"clamp_upper": 9.5})] == [
        False,
        True,
        False,
    ]


def test_a_clamp_mends_an_overflow():
    huge = {"name": "lognormal", "mu": 0, "sigma": 900, "clamp_upper": 5}
    for method in ("inversion", "box_muller"):
        assert values(huge, method=method, count=50, seed=1).max() == 5


@pytest.mark.parametrize(
    "recipe",
    [
        {"method": "lookup_table", "cells": 10**5},
        {"method": "rejection"},
        {"method": "rejection", "proposal": {"name": "equilikely", "min": 0, "max": 20}},
        {"method": "rejection", "proposal": {"name": "uniform", "max": 20}, "bound": 3},
    ],
)
def test_methods_for_discrete_distributions_serve_rounded_ones(recipe):
    distribution = EXPONENTIAL | {"upper": 20, "round": "nearest"}
    report = summarise(
        parse(SummaryRecipe, {"distribution": distribution, "count": 5000, "seed": 1} | recipe)
    )
    assert report["fit"]["p_value"] > 0.001


def test_a_histogram_has_equally_many_steps_in_each_bin():
    recipe = {"distribution": NORMAL | {"round": "up", "round_to": 0.1}, "count": 9, "seed": 1}
    tenths = 10 * np.array(summarise(parse(SummaryRecipe, recipe))["histogram"]["edges"])
    np.testing.assert_allclose(tenths % 1, 0.5)


@pytest.mark.parametrize("step", [1e-300, 1e-14, 1e16])
def test_a_step_beyond_the_limits_is_refused(step):
    assert refusal(resolved, NORMAL | {"round": "up", "round_to": step}).pointer == "/round_to"
