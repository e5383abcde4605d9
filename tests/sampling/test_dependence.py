"""Correlations under ties, matching them, and autocorrelation."""

import numpy as np
import pytest
from scipy import optimize, stats

from tests.support.drawing import refusal, values
from tests.support.tables import by_columns, in_parts, planned, table, trace
from variated.sampling.traces import copula

FITS, REJECTED = 1e-3, 1e-6
NORMAL, GAMMA = {"name": "normal"}, {"name": "gamma", "shape": 0.5, "scale": 2}
POISSON = {"name": "poisson", "mean": 0.7}
TIED = {"name": "empirical", "data": [0, 0, 0, 0, 0, 0, 1, 2, 2, 2, 5]}
ROUNDED = {"name": "exponential", "mean": 1, "round": "down"}
CLAMPED = {"name": "normal", "clamp_lower": 0.5}
MATCH = {"match_correlation": True}


def coin(p):
    return {"name": "bernoulli", "p": p}


def columns(*distributions):
    return [{"name": f"c{99 - index}", "distribution": each} for index, each in enumerate(distributions)]


def pair(first, second, rho, **recipe):
    return trace(*columns(first, second), correlation=[[1, rho], [rho, 1]], **recipe)


def spearman(rows):
    return np.corrcoef(stats.rankdata(rows, axis=0).T)


def coins_correlation(p, q, r):
    """Exactly, from the bivariate normal cdf."""
    normals = stats.multivariate_normal(cov=[[1, r], [r, 1]], allow_singular=True)
    both = min(p, q) if r == 1 else max(p + q - 1, 0) if r == -1 else normals.cdf(stats.norm.ppf([p, q]))
    return (both - p * q) / np.sqrt(p * q * (1 - p) * (1 - q))


@pytest.mark.parametrize(("p", "q"), [(0.1, 0.1), (0.5, 0.5), (0.3, 0.31), (0.02, 0.6), (0.001, 0.001)])
def test_the_achieved_correlation_of_two_coins_is_the_exact_one(p, q):
    for rho in (-1, -0.9999, -0.5, 0.2, 0.5, 0.99, 0.9995, 0.99999, 1):
        exact = coins_correlation(p, q, rho if abs(rho) == 1 else 2 * np.sin(np.pi * rho / 6))
        achieved = pair(coin(p), coin(q), rho).achieved_correlation[0][1]
        assert achieved == pytest.approx(exact, abs=1e-4 if abs(rho) <= 0.99 else 0.003)


def test_ties_are_warned_of_with_the_figure():
    (warning,) = pair(coin(0.1), coin(0.1), 0.5).warnings
    figure = coins_correlation(0.1, 0.1, 2 * np.sin(np.pi / 12))
    assert f"{figure:.3f} for 'c99' and 'c98', not 0.5" in warning
    assert "0.000 for" in pair(NORMAL, {"name": "deterministic", "value": 3}, 0.5).warnings[0]
    assert not pair(GAMMA, {"name": "poisson", "mean": 500}, 0.5).warnings
    assert not pair(coin(0.1), coin(0.1), 0).warnings


def test_matching_gives_tied_columns_the_correlations_that_they_otherwise_miss():
    asked = np.full((6, 6), 0.35) + 0.65 * np.eye(6)
    asked[0, 1:] = asked[1:, 0] = -0.3
    every_kind = columns(GAMMA, coin(0.2), POISSON, TIED, ROUNDED, CLAMPED)
    plain, matched = (trace(*every_kind, correlation=asked.tolist(), count=150_000, **m) for m in ({}, MATCH))
    np.testing.assert_allclose(matched.achieved_correlation, asked, atol=1e-4)
    np.testing.assert_allclose(spearman(table(matched)), asked, atol=0.008)
    assert not matched.warnings
    np.testing.assert_allclose(spearman(table(plain)), plain.achieved_correlation, atol=0.008)
    assert (abs(plain.achieved_correlation - asked) + np.eye(6) > 0.025).all()
    assert "12 more" in plain.warnings[0]


def test_matching_changes_nothing_where_there_are_no_ties():
    assert np.array_equal(table(pair(GAMMA, NORMAL, 0.6, **MATCH)), table(pair(GAMMA, NORMAL, 0.6)))


@pytest.mark.parametrize(("rho", "r"), [(0.9, 1), (-0.9, -1)])
def test_a_pair_that_cannot_reach_its_correlation_gets_the_nearest(rho, r):
    plan = pair(coin(0.1), coin(0.4), rho, count=50_000, **MATCH)
    assert plan.achieved_correlation[0][1] == pytest.approx(coins_correlation(0.1, 0.4, r), abs=1e-4)
    np.testing.assert_allclose(spearman(table(plan)), plan.achieved_correlation, atol=0.008)
    assert "nearest" in plan.warnings[0]


@pytest.mark.parametrize(
    ("distribution", "spearman_at"),
    [(NORMAL, lambda r: 6 / np.pi * np.arcsin(r / 2)), (coin(0.5), lambda r: 2 / np.pi * np.arcsin(r))],
)
def test_an_invalid_matrix_becomes_the_nearest_valid_one(distribution, spearman_at):
    upper = np.triu(np.random.default_rng(3).uniform(-0.9, 0.9, (6, 6)), 1)
    asked, above = upper + upper.T + np.eye(6), np.triu_indices(6, 1)

    def errors(flat):
        vectors = flat.reshape(6, 6) / np.linalg.norm(flat.reshape(6, 6), axis=1)[:, None]
        return spearman_at((vectors @ vectors.T)[above].clip(-1, 1)) - asked[above]

    nearest = optimize.minimize(lambda flat: errors(flat) @ errors(flat), np.eye(6).ravel()).x
    recipe = {"correlation": asked.tolist(), "count": 100_000}
    plan = trace(*columns(*[distribution] * 6), **recipe, **MATCH)
    np.testing.assert_allclose((plan.achieved_correlation - asked)[above], errors(nearest), atol=0.003)
    np.testing.assert_allclose(spearman(table(plan)), plan.achieved_correlation, atol=0.01)
    assert "nearest" in plan.warnings[0]
    assert "match_correlation" in refusal(trace, *columns(*[distribution] * 6), **recipe).detail


def test_a_rounded_matrix_of_real_ranks_barely_moves():
    random = np.random.default_rng(4)
    asked = spearman(random.normal(size=(25, 5)) @ random.normal(size=(5, 30))).round(2)
    assert refusal(trace, *columns(*[NORMAL] * 30), correlation=asked.tolist()).pointer == "/correlation"
    plan = trace(*columns(*[NORMAL] * 30), correlation=asked.tolist(), **MATCH)
    np.testing.assert_allclose(plan.achieved_correlation, asked, atol=0.025)


def test_one_antithetic_column_is_warned_of_only_if_it_is_correlated():
    first, second, third = columns(NORMAL, NORMAL, NORMAL)
    recipe, flipped = {"correlation": [[1, 0.5, 0], [0.5, 1, 0], [0, 0, 1]]}, {"antithetic": True}
    for one in ([first | flipped, second, third], [first, second | flipped, third]):
        assert "no antithetic pair" in trace(*one, **recipe).warnings[0]
    both = trace(first | flipped, second | flipped, third, **recipe)
    assert not both.warnings
    plain = table(trace(first, second, third, **recipe))
    np.testing.assert_allclose(table(both), plain * [-1, -1, 1], atol=1e-9)


def bursty(distribution, rho, name="x"):
    return {"name": name, "distribution": distribution, "autocorrelation": rho}


def lag_one(x):
    return spearman(np.column_stack([x[1:], x[:-1]]))[0, 1]


@pytest.mark.parametrize("rho", [-0.6, 0.3, 0.95])
def test_an_autocorrelated_normal_column_is_the_stationary_ar1_series(rho):
    phi, series = 2 * np.sin(np.pi * rho / 6), values(NORMAL, seed=5, stream_name="x", count=5000)
    for row in range(1, series.size):
        series[row] = phi * series[row - 1] + np.sqrt(1 - phi**2) * series[row]
    np.testing.assert_allclose(table(trace(bursty(NORMAL, rho), count=5000))[:, 0], series, atol=1e-10)


def test_an_autocorrelated_column_keeps_its_distribution():
    x = table(trace(bursty(GAMMA, 0.7), count=200_000))[:, 0]
    assert lag_one(x) == pytest.approx(0.7, abs=0.005)
    assert stats.kstest(x[::20], stats.gamma(0.5, scale=2).cdf).pvalue > FITS
    assert stats.kstest(x[::20], stats.gamma(0.55, scale=2).cdf).pvalue < REJECTED


@pytest.mark.parametrize(("distribution", "rho"), [(coin(0.1), 0.5), (POISSON, -0.4), (TIED, 0.8)])
def test_autocorrelation_allows_for_ties(distribution, rho):
    plan = trace(bursty(distribution, rho), count=150_000)
    assert lag_one(table(plan)[:, 0]) == pytest.approx(rho, abs=0.01)
    assert not plan.warnings


def test_an_autocorrelation_beyond_reach_is_warned_of():
    assert "only -0.111, not -0.5" in trace(bursty(coin(0.1), -0.5)).warnings[0]


@pytest.mark.parametrize("substream", range(3))
def test_an_autocorrelation_beyond_reach_leaves_one_series_its_distribution(substream):
    series = table(trace(bursty(coin(0.1), -0.5), count=20_000, substream=substream))
    assert series.mean() == pytest.approx(0.1, abs=0.01)


def test_a_correlated_trace_gives_its_columns_in_one_pass(monkeypatch):
    plan = trace(*columns(*[NORMAL] * 3), correlation=(0.3 + 0.7 * np.eye(3)).tolist())
    rows, passes = table(plan), []
    monkeypatch.setattr(copula, "lead_in", lambda *_: passes.append(1) or 0)
    assert np.array_equal(by_columns(plan), rows) and len(passes) == 1


BOTH = [bursty(GAMMA, 0.8, "a"), bursty(POISSON, 0.3, "b"), {"name": "c", "distribution": NORMAL}]
ACROSS = {"correlation": [[1, 0.4, -0.2], [0.4, 1, 0], [-0.2, 0, 1]]} | MATCH


def test_correlation_and_autocorrelation_hold_together():
    rows = table(trace(*BOTH, count=200_000, **ACROSS))
    np.testing.assert_allclose(spearman(rows), ACROSS["correlation"], atol=0.008)
    np.testing.assert_allclose([lag_one(x) for x in rows.T], [0.8, 0.3, 0], atol=0.008)


def test_the_first_row_is_already_stationary():
    recipe = trace(bursty(NORMAL, 0.9), *columns(NORMAL), correlation=[[1, 0.4], [0.4, 1]], count=1).recipe
    firsts = np.concatenate([table(planned(recipe | {"substream": index})) for index in range(800)])
    # The innovations' correlation is about 0.98.
    assert spearman(firsts)[0, 1] == pytest.approx(0.4, abs=0.09)
    assert stats.kstest(firsts[:, 0], "norm").pvalue > FITS


def test_a_correlation_too_strong_for_the_autocorrelations_is_refused_or_matched():
    both, recipe = (bursty(NORMAL, 0.9), *columns(NORMAL)), {"correlation": [[1, 0.8], [0.8, 1]]}
    assert "autocorrelations differ" in refusal(trace, *both, **recipe).detail
    plan = trace(*both, count=100_000, **recipe, **MATCH)
    assert spearman(table(plan))[0, 1] == pytest.approx(plan.achieved_correlation[0][1], abs=0.01)
    assert "nearest" in plan.warnings[0]


@pytest.mark.parametrize("recipe", [{}, ACROSS, ACROSS | {"offset": 2**52, "antithetic": True}])
def test_a_split_autocorrelated_trace_equals_a_whole_one(recipe):
    extras = [{"cumulative": True}, {"offset": 2**52 + 9}, {}]
    plan = trace(
        *(column | extra for column, extra in zip(BOTH, extras, strict=True)), count=13_000, **recipe
    )
    assert np.array_equal(in_parts(plan, [1, 0, 1, *[97] * 6, 12_416]), table(plan))
    assert np.array_equal(by_columns(plan), table(plan))


def test_an_offset_alone_continues_even_a_long_memory():
    whole = table(trace(bursty(GAMMA, 0.999), count=100_000))
    assert np.array_equal(table(trace(bursty(GAMMA, 0.999), offset=99_950)), whole[-50:])


@pytest.mark.parametrize(
    ("column", "recipe", "pointer"),
    [
        (bursty(NORMAL, 1), {}, "/columns/0/autocorrelation"),
        (bursty(NORMAL, 0.5), {"interleave": True}, "/columns/0/autocorrelation"),
        (bursty(NORMAL, 0.5), {"method": "box_muller"}, "/method"),
        (bursty(NORMAL, 0), MATCH, "/match_correlation"),
    ],
)
def test_refused(column, recipe, pointer):
    assert refusal(trace, column, **recipe).pointer == pointer
