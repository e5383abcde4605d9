"""Resolving laws in-process, and the properties that every one of them must have."""

import numpy as np

from variated.distributions import parse_distribution, resolve
from variated.laws.law import EXTREME_UNIFORMS, quietly
from variated.limits import DEFAULT_LIMITS

U_ERROR = 1e-12
_TAILS = np.geomspace(2.0**-53, 0.01, 150)
#: Rising uniforms over the whole range that a generator can give.
UNIFORMS = np.unique(
    np.concatenate([EXTREME_UNIFORMS, _TAILS, 1 - _TAILS, [0.5], np.random.default_rng(1).random(2000)])
)


def resolved(distribution):
    return resolve(parse_distribution(distribution, DEFAULT_LIMITS))


def law_of(name, **parameters):
    return resolved({"name": name, **parameters}).law


def at(function, x):
    """One value of a function of arrays."""
    return float(function(np.array([x], float))[0])


@quietly
def assert_inverts(law, u, x, origin=0.0):
    """x is the inverse of the cdf at the rising u. It may be rounded like `origin`, such as a large shift."""
    assert np.isfinite(x).all(), "a value is not finite"
    assert law.low <= x.min() and x.max() <= law.high, "a value is outside the support"
    grain = 4 * np.spacing(np.minimum(np.maximum(abs(x), origin), 1e308))
    # Rounding may reorder the values of two uniforms that all but coincide.
    excused = np.where((np.diff(u) < U_ERROR) & (not law.discrete), grain[1:], 0)
    assert (x[1:] >= x[:-1] - excused).all(), "the values fall"
    if law.discrete:
        # equilikely's formula rounds u times its size, which shows only when that is huge.
        slack = 2.0**-52 if law.high - law.low > 1e12 and law.bounded else 0
        wrong = (law.below(x) > u + slack) | (law.cdf(x) <= u - slack)
    else:
        wrong = (law.below(x - grain) > u + U_ERROR) | (law.cdf(x + grain) < u - U_ERROR)
    assert not wrong.any(), f"u = {u[wrong][:3]} gave {x[wrong][:3]}, where F = {law.cdf(x[wrong][:3])}"


def assert_functions_agree(law, origin=0.0):
    """The functions are defined everywhere, and consistent with one another."""
    inside = law.idf(UNIFORMS)
    x = np.unique(np.concatenate([inside, [law.low, law.high, -1e308, -1, 0, 5e-324, 1, 1e308]]))
    x = x[np.isfinite(x)]
    (cdf, sf), pdf, logpdf = law.tails(x), law.pdf(x), law.logpdf(x)
    assert not np.isnan([cdf, sf, pdf, logpdf]).any(), "a function is NaN"
    assert min(cdf.min(), sf.min(), pdf.min()) >= 0 and max(cdf.max(), sf.max()) <= 1
    assert abs(cdf + sf - 1).max() < 1e-14, "cdf and sf do not add up to 1"
    assert np.diff(cdf).min() >= -1e-14, "the cdf falls"
    ordinary = (pdf > 1e-300) & (pdf < 1e300)
    np.testing.assert_allclose(np.log(pdf[ordinary]), logpdf[ordinary], rtol=1e-11, atol=1e-11)
    assert law.idf(np.array([0.0, 1.0])).tolist() == [law.low, law.high]
    representable = np.isfinite(inside) & (abs(inside) < 2**53 if law.integer else True)
    if representable.any():
        assert_inverts(law, UNIFORMS[representable], inside[representable], origin)
    mean, variance = law.moments()
    slack = 1e-14 * abs(mean or 0) + 1e-300
    assert mean is None or law.low - slack <= mean <= law.high + slack, "the mean is outside the support"
    assert variance is None or variance >= 0
