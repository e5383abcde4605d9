"""p-values and warnings say what they should, and no more often than they should."""

import numpy as np
import pytest
from scipy import signal, stats

from tests.support.fitting import fitted, rng, warned
from variated.fields import parse
from variated.fitting import FitRequest, families
from variated.fitting.candidates import Contest
from variated.fitting.observations import Observations
from variated.fitting.order import examine_order
from variated.fitting.resampling import p_value
from variated.methods.draw import never


def rejected(data, seed):
    request = parse(FitRequest, {"data": data.tolist(), "candidates": ["gamma"]})
    with np.errstate(all="ignore"):
        (found,) = Contest(request, Observations(request), never).fits
        return p_value(found, 19, seed, never) <= 0.05


@pytest.mark.parametrize("step", [0, 0.18], ids=["exact", "rounded"])
def test_two_to_nine_true_samples_in_a_hundred_are_rejected(step):
    samples = rng().gamma(4, 0.5, (160, 200))
    if step:
        samples = step * np.rint(samples / step)
    assert 0.02 <= np.mean([rejected(data, seed) for seed, data in enumerate(samples)]) <= 0.09


def test_a_wrong_family_is_rejected_through_the_rounding():
    assert all(rejected(np.rint(rng(seed).lognormal(2, 0.8, 600)), seed) for seed in range(5))


def test_coarse_rounding_of_a_large_sample_is_not_taken_for_a_bad_fit():
    (found,) = fitted(np.rint(rng().normal(30, 1, 40_000)), ["normal"], resamples=99)["fits"]
    assert found["p_value"] > 0.05 and found["ks"] > 0.15 and found["max_cdf_error"] < 0.02


def test_the_p_value_is_scipys_and_follows_the_seed():
    data = rng(3).gamma(9, 1, 60)
    theirs = stats.goodness_of_fit(stats.norm, data, n_mc_samples=4999, rng=1).pvalue
    first, again, other = (
        fitted(data, ["normal"], 4999, seed=seed)["fits"][0]["p_value"] for seed in (0, 0, 1)
    )
    assert first == again != other
    assert first == pytest.approx(theirs, abs=0.025)


def test_dependence_comes_with_the_autocorrelation_to_use():
    data = np.exp(signal.lfilter([1], [1, -0.6], rng().normal(size=300)))
    response = fitted(data, ["lognormal"])
    assert response["autocorrelation"] == pytest.approx(stats.spearmanr(data[:-1], data[1:])[0], abs=1e-3)
    assert warned(response, f'"autocorrelation": {response["autocorrelation"]}')
    assert not warned(response, "trend")


def test_a_trend_is_not_dependence():
    response = fitted(rng().normal(np.linspace(10, 14, 300)), ["normal"])
    assert warned(response, "trend") and "autocorrelation" not in response


@pytest.mark.parametrize("arrange", [np.sort, lambda x: -np.sort(-x), lambda x: np.sort(x.reshape(3, -1))])
def test_sorted_data_are_neither(arrange):
    response = fitted(arrange(rng().gamma(3, 2, 150)).ravel(), ["gamma"])
    assert [warning[:19] for warning in response["warnings"]] == ["The data are sorted"]


def test_independent_data_are_seldom_warned_of():
    assert sum(bool(examine_order(data).warnings) for data in rng().exponential(size=(500, 60))) <= 10


def test_outliers_and_heaps_are_named():
    data = rng().gamma(3, 20, 200)
    assert warned(fitted(np.append(data, 99999), ["gamma"]), "99999 is an outlier")
    heaped = np.where(np.arange(200) % 4, data.round(-1), data.round())
    assert warned(fitted(heaped, ["gamma"]), "multiples of 10")


def test_a_stray_negative_value_is_named():
    assert warned(fitted(np.append(rng().gamma(3, 2, 30), -1), ["normal"]), "1 of the 31 values is negative")
    assert not warned(fitted(rng().normal(size=30), ["normal"]), "negative")


def test_counts_are_warned_of_a_fit_that_ends_with_the_data():
    assert warned(fitted(rng().integers(3, 9, 60), ["equilikely"]), "never gives a value above 8")


@pytest.mark.parametrize("name", ["zipf", "logarithmic"])
def test_resamples_of_long_tailed_counts_build_no_tables(name, monkeypatch):
    monkeypatch.delattr(families, "_by_law")
    assert "p_value" in fitted(np.minimum(rng().zipf(1.6, 100), 5000), [name], resamples=19)["fits"][0]
