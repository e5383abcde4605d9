"""Every estimator in the catalogue, against its own distribution."""

import numpy as np
import pytest
from scipy import optimize

from tests.support.drawing import values
from tests.support.fitting import fitted
from variated.distributions import CATALOGUE
from variated.distributions.estimation import Estimator, Support
from variated.fitting import families
from variated.fitting.families import catalogue, law_of
from variated.fitting.likelihood import curve_of, maximise
from variated.fitting.observations import tallied
from variated.methods.draw import never

NAMES = [name for name in catalogue() if name != "deterministic"]
# Where the example is not of the form that is fitted, or a sample of it may well have no maximum.
INSTEAD = {
    "hypoexponential": {"rates": [1, 5]},
    "beta_binomial": {"n": 8, "alpha": 2.5, "beta": 1.5},
    "beta_prime": {"alpha": 2, "beta": 2, "scale": 2},
    "johnson_sb": {"gamma": 0.5, "delta": 0.8, "location": 3, "scale": 10},
    "johnson_su": {"gamma": 1, "delta": 1.2, "location": 0, "scale": 1},
    "lomax": {"shape": 2, "scale": 2},
}


def truth(name):
    return {"name": name, **INSTEAD.get(name, CATALOGUE[name].example)}


def log_likelihood(distribution, data, censored):
    law = law_of(distribution)
    with np.errstate(divide="ignore"):
        return law.logpdf(data[~censored]).sum() + np.log(law.sf(data[censored])).sum()


@pytest.mark.parametrize("censoring", [False, True], ids=["whole", "censored"])
@pytest.mark.parametrize("name", NAMES)
def test_a_fit_can_be_drawn_from_has_its_own_likelihood_and_beats_the_truth(name, censoring):
    data = values(truth(name), count=400, seed=3)
    watched = values(truth(name), count=400, seed=4)
    censored = (data > watched) & (np.arange(400) % 2 == 0) & censoring
    data = np.where(censored, watched, data)

    (found,) = fitted(data, [name], censored=censored.astype(int))["fits"]

    assert found["distribution"]["name"] == name
    assert np.isfinite(values(found["distribution"], count=5, seed=1)).all()
    assert found["log_likelihood"] == pytest.approx(log_likelihood(found["distribution"], data, censored))
    assert found["log_likelihood"] >= log_likelihood(truth(name), data, censored) - 1e-6
    assert found["bic"] - found["aic"] == pytest.approx(found["parameter_count"] * (np.log(400) - 2))


@pytest.mark.parametrize("name", NAMES)
def test_an_estimators_formulas_are_those_of_the_law(name):
    family, data = catalogue()[name], values(truth(name), count=400, seed=3)
    with np.errstate(all="ignore"):
        parameters = maximise(family.estimator, tallied(data[None]), never)[0]
        curve, law = curve_of(family.estimator, parameters), law_of(family.distribution(parameters))
        inside = np.sort(data)[20::40]
        anywhere = np.concatenate([inside, inside + 0.5, [data.min() - 1e3, data.max() + 1e3]])
        assert curve.logpdf(inside[None])[0] == pytest.approx(law.logpdf(inside), abs=1e-8)
        assert np.concatenate(curve.tails(anywhere[None])) == pytest.approx(
            np.array(law.tails(anywhere)), abs=1e-9
        )


@pytest.mark.parametrize("name", ["gamma", "weibull", "inverse_gaussian", "gev", "burr", "skew_normal"])
def test_another_optimiser_finds_nothing_higher(name):
    family, data = catalogue()[name], values(truth(name), count=200, seed=5)
    (found,) = fitted(data, [name])["fits"]

    def cost(point):
        total = curve_of(family.estimator, dict(zip(start, point, strict=True))).logpdf(data).sum()
        return -total if np.isfinite(total) else np.inf

    with np.errstate(all="ignore"):
        start = {
            key: np.ravel(value)[0] for key, value in family.estimator.start(tallied(data[None])).items()
        }
        lowest = optimize.minimize(cost, list(start.values()), method="Nelder-Mead").fun
    assert -lowest <= found["log_likelihood"] + 1e-5


def test_a_starting_point_alone_is_enough(monkeypatch):
    data = values(truth("weibull"), count=50, seed=5)
    (expected,) = fitted(data, ["weibull"])["fits"]
    bare = Estimator(Support.POSITIVE, lambda sample: {"shape": 1.0, "scale": sample.mean()})
    family = families.Family("weibull", "weibull", families._completed("weibull", bare))
    monkeypatch.setitem(catalogue(), "weibull", family)
    (found,) = fitted(data, ["weibull"])["fits"]
    assert found["log_likelihood"] == pytest.approx(expected["log_likelihood"], abs=1e-5)
