"""Distributions whose densities need special functions or powers, against mpmath out to tails of 1e-60."""

import numpy as np
import pytest
from mpmath import mp
from scipy import stats

from tests.support.laws import at, law_of
from variated.kernels.special import log_normal_cdf

TAILS = np.array([1e-60, 1e-12, 1e-3, 0.4])


def bessel(order, z):
    return mp.besseli(order, z, maxterms=10**6, maxprec=10**5)


def noncentral_pdf(x, df, noncentrality):
    power = (x / noncentrality) ** (df / 4 - 0.5)
    return mp.exp(-(x + noncentrality) / 2) * power * bessel(df / 2 - 1, mp.sqrt(noncentrality * x)) / 2


def generalized_gamma_pdf(x, shape, power):
    return abs(power) * x ** (shape * power - 1) * mp.exp(-(x**power)) / mp.gamma(shape)


def skellam_mass(k, mean1, mean2):
    return mp.exp(-mean1 - mean2) * (mean1 / mean2) ** (k / 2) * bessel(abs(k), 2 * mp.sqrt(mean1 * mean2))


PDF = {
    "burr": lambda x, shape, tail: shape * tail * x ** (shape - 1) * (1 + x**shape) ** (-tail - 1),
    "folded_normal": lambda x, mu: mp.npdf(x - mu) + mp.npdf(x + mu),
    "generalized_gamma": generalized_gamma_pdf,
    "noncentral_chi_square": noncentral_pdf,
    "rice": lambda x, nu: x * mp.exp(-(x * x + nu * nu) / 2) * bessel(0, x * nu),
    "skellam": skellam_mass,
    "skew_normal": lambda x, alpha: 2 * mp.npdf(x) * mp.ncdf(alpha * x),
}
CDF = {
    "burr": lambda x, shape, tail: 1 - (1 + x**shape) ** -tail,
    "folded_normal": lambda x, mu: mp.ncdf(x - mu) - mp.ncdf(-x - mu),
    "generalized_gamma": lambda x, shape, power: mp.gammainc(
        shape, *((0, x**power) if power > 0 else (x**power, mp.inf)), regularized=True
    ),
}
CASES = [
    *(("burr", {"shape": c, "tail": k}) for c, k in [(0.3, 7), (7, 0.3), (300, 0.003), (2, 1e6)]),
    *(("folded_normal", {"mu": mu}) for mu in (0, -0.3, 7, 30, 1e6)),
    *(
        ("generalized_gamma", {"shape": a, "power": p})
        for a, p in [(0.003, 300), (300, 0.3), (7, -0.3), (0.3, -7)]
    ),
    *(
        ("noncentral_chi_square", {"df": df, "noncentrality": extra})
        for df, extra in [(1e-9, 40), (0.3, 1e-3), (1, 50), (7, 1e8), (90, 3), (110, 1e-9), (2000, 300)]
    ),
    *(("rice", {"nu": nu}) for nu in (0, 0.3, 7, 300, 1e9)),
    *(
        ("skellam", {"mean1": one, "mean2": two})
        for one, two in [(1e-9, 0.3), (8, 2.5), (25, 25), (0.003, 300), (2000, 1500)]
    ),
    *(("skew_normal", {"alpha": alpha}) for alpha in (0, 0.003, -1, 7, -300, 1e9)),
]


def assert_near(got, function, x, reach):
    """Within 1e-12 of the true value at x, or at a point within `reach` of it."""
    wanted = [function(mp.mpf(x) + step) for step in {-reach, 0, reach}]
    assert min(wanted) * (1 - 1e-12) <= got <= max(wanted) * (1 + 1e-12), f"at {x}"


@pytest.mark.parametrize(("name", "parameters"), CASES, ids=str)
@mp.workdps(100)
def test_the_functions_far_into_both_tails(name, parameters):
    """Tails are integrals of the density, so without a formula for them the density settles it."""
    law, exact = law_of(name, **parameters), {key: mp.mpf(value) for key, value in parameters.items()}
    for x in np.concatenate([law.quantile(TAILS), law.isf(TAILS)]):
        if not law.discrete and not 1e-300 < abs(x) < 1e300:
            continue
        reach = 0 if law.discrete else 32 * np.spacing(abs(x))
        assert_near(at(law.pdf, x), lambda x: PDF[name](x, **exact), x, reach)
        if name in CDF:
            assert_near(at(law.cdf, x), lambda x: CDF[name](x, **exact), x, reach)
            assert_near(at(law.sf, x), lambda x: 1 - CDF[name](x, **exact), x, reach)


@mp.workdps(40)
def test_the_normal_cdf_in_logarithms():
    z = np.concatenate([np.linspace(-6, 6, 97), [-1.0000001, 1.0000001, -1e5, -40, 12]])
    wanted = [float(mp.log(mp.ncdf(each)) if each < 0 else mp.log1p(-mp.ncdf(-each))) for each in z]
    np.testing.assert_allclose(log_normal_cdf(z), wanted, rtol=1e-15, atol=2e-16)


@pytest.mark.parametrize(
    ("name", "parameters", "density"),
    [
        ("burr", {"shape": 1, "tail": 3, "scale": 2}, 1.5),
        ("folded_normal", {"mu": 1, "sigma": 2}, 2 * stats.norm.pdf(1, scale=2)),
        ("generalized_gamma", {"shape": 0.5, "power": 2, "scale": 3}, 2 / (3 * np.sqrt(np.pi))),
        ("noncentral_chi_square", {"df": 2, "noncentrality": 3}, np.exp(-1.5) / 2),
        ("noncentral_chi_square", {"df": 1, "noncentrality": 3}, np.inf),
        ("rice", {"nu": 1}, 0),
    ],
)
def test_the_density_at_zero_is_its_limit(name, parameters, density):
    assert at(law_of(name, **parameters).pdf, 0) == pytest.approx(density, rel=1e-14)


@pytest.mark.parametrize(
    ("ours", "same"),
    [
        ({"name": "skellam", "mean1": 3, "mean2": 0}, {"name": "poisson", "mean": 3}),
        ({"name": "noncentral_chi_square", "df": 3, "noncentrality": 0}, {"name": "chi_square", "df": 3}),
        (
            {"name": "trapezoidal", "min": 0, "mode_min": 1, "mode_max": 1, "max": 4},
            {"name": "triangular", "min": 0, "mode": 1, "max": 4},
        ),
        ({"name": "trapezoidal", "min": 0, "mode_min": 0, "mode_max": 1, "max": 1}, {"name": "uniform"}),
    ],
)
def test_a_limiting_case_is_the_simpler_distribution(ours, same):
    u = np.linspace(0.001, 0.999, 41)
    x = law_of(**same).idf(u)
    np.testing.assert_allclose(law_of(**ours).inverter(u.copy()), x, rtol=1e-9)
    np.testing.assert_allclose(law_of(**ours).pdf(x), law_of(**same).pdf(x), rtol=1e-13)


@pytest.mark.parametrize("mean", [3, 1e12])
def test_a_count_taken_away_mirrors_the_poisson(mean):
    u = np.random.default_rng(1).random(20_000)
    mirrored = -law_of("poisson", mean=mean).inverter(1 - u)
    assert (law_of("skellam", mean1=0, mean2=mean).inverter(u) == mirrored).all()


def test_a_wide_difference_of_counts_has_the_moments_of_its_masses():
    law = law_of("skellam", mean1=1e8, mean2=1e8, upper=0)
    k = np.arange(-200_000.0, 1.0)
    mean = law.pdf(k) @ k
    assert law.pdf(k).sum() == pytest.approx(1, rel=1e-12)
    assert law.moments() == pytest.approx((mean, law.pdf(k) @ (k - mean) ** 2), rel=1e-10)
