"""The functions against textbook formulas at 150 digits, from the middle out to tails of 1e-60."""

import numpy as np
import pytest
from mpmath import mp

from tests.distributions.formulas import CDF
from tests.support.laws import at, law_of

RELATIVE_ERROR = 1e-12
TAILS = np.array([1e-60, 1e-30, 1e-12, 1e-3, 0.3, 0.499])


def with_shape(a):
    for name in ("birnbaum_saunders", "frechet", "inverse_gamma", "loglogistic", "lomax"):
        yield name, {"shape": a}
    for name in ("gamma", "pareto", "weibull"):
        yield name, {"shape": a, "scale": 2.27}
    for name in ("generalized_pareto", "gev"):
        yield from ((name, {"shape": a}), (name, {"shape": -a}))
    for name in ("beta", "beta_prime", "kumaraswamy"):
        yield from ((name, {"alpha": a, "beta": 2.5}), (name, {"alpha": 0.6, "beta": a}))
    for name in ("johnson_sb", "johnson_su"):
        yield name, {"gamma": min(a, 1), "delta": a}
    yield from (("chi_square", {"df": a}), ("student", {"df": a}), ("f", {"df1": a, "df2": 7}))
    yield "gompertz", {"shape": a, "rate": 2}
    yield "inverse_gaussian", {"mean": 2, "shape": a}
    yield "lognormal", {"mu": 3, "sigma": a}
    yield "nakagami", {"shape": a, "spread": 2}
    yield "poisson", {"mean": a}
    yield "negative_binomial", {"n": a, "p_success": 0.2}
    yield "beta_binomial", {"n": 30, "alpha": a, "beta": 0.5}


LAWS = [
    *(law for shape in (0.003, 0.3, 7, 300) for law in with_shape(shape)),
    *((name, {}) for name in ("cauchy", "gumbel", "laplace", "levy", "logistic")),
    ("exponential", {"rate": 3}),
    ("normal", {"mean": 10, "sd": 0.1}),
    ("rayleigh", {"scale": 2}),
    ("triangular", {"min": 0, "mode": 1, "max": 4}),
    ("loguniform", {"min": 0.1, "max": 1e9}),
    ("hypoexponential", {"rates": [1e-6, 1, 1e6]}),
    ("hypoexponential", {"rates": [1, 1 + 1e-9, 2]}),
    ("hyperexponential", {"rates": [1e-6, 1e6]}),
    ("gamma", {"shape": 1e5, "scale": 1}),
    ("geometric", {"p_success": 1e-9}),
    ("poisson", {"mean": 1e5}),
    ("zipf", {"n": 10**12, "exponent": 1.1}),
    ("binomial", {"n": 300, "p": 0.01}),
    ("hypergeometric", {"population": 10**6, "successes": 10**5, "draws": 200}),
    ("logarithmic", {"p": 0.6}),
]


def exact(value):
    return [mp.mpf(entry) for entry in value] if isinstance(value, list) else mp.mpf(value)


def assert_among(got, wanted):
    assert min(wanted) * (1 - RELATIVE_ERROR) - 1e-300 <= got <= max(wanted) * (1 + RELATIVE_ERROR) + 1e-300


@pytest.mark.parametrize(("name", "parameters"), LAWS, ids=str)
@mp.workdps(150)
def test_functions_and_inverses(name, parameters):
    """Each value is within 1e-12 of the true one at x or, in a continuous law, at a point 32 ulp away."""
    law = law_of(name, **parameters)

    def cdf(x):
        return CDF[name](x, **{key: exact(value) for key, value in parameters.items()})

    def pdf(x):
        step = 1 if law.discrete else abs(x) * mp.mpf(10) ** -30
        return (cdf(x) - cdf(x - step)) / step

    checked = 0
    for upper, points in ((False, law.quantile(TAILS)), (True, law.isf(TAILS))):
        for tail, x in zip(TAILS, points, strict=True):
            grain = 0 if law.discrete else 32 * np.spacing(min(abs(x), 1e308))
            if not (law.low + 2 * grain < x < law.high - 2 * grain and 1e-300 < abs(x) < 1e60):
                continue
            nearby = [mp.mpf(x) - grain, mp.mpf(x) + grain]
            below = [cdf(point) for point in nearby]
            assert_among(at(law.cdf, x), below)
            assert_among(at(law.sf, x), [1 - value for value in below])
            assert_among(at(law.pdf, x), [pdf(point) for point in nearby])
            around = [cdf(mp.mpf(x) - 1), below[1]] if law.discrete else below
            assert_among(tail, [1 - value for value in around] if upper else around)
            checked += 1
    assert checked
