"""Laws with too many likely values for a table."""

import numpy as np
import pytest

from tests.support.laws import UNIFORMS, at, law_of, resolved


@pytest.mark.parametrize(
    "distribution",
    [
        {"name": "geometric", "mean": 1e6},
        {"name": "poisson", "mean": 1e12},
        {"name": "zipf", "n": 10**15, "exponent": 1.1},
        {"name": "beta_binomial", "n": 10**9, "alpha": 0.5, "beta": 0.5},
    ],
    ids=str,
)
def test_inversion_is_exact_even_on_the_steps(distribution):
    law = resolved(distribution)
    steps = law.law.cdf(law.law.idf(UNIFORMS))
    u = np.concatenate([UNIFORMS, steps[steps < 1], np.nextafter(steps, 0)])
    assert (law.inverter(u.copy()) == law.law.idf(u)).all()


def test_a_huge_symmetric_binomial_is_symmetric():
    law = law_of("binomial", n=10**10 + 1, p=0.5)
    assert at(law.cdf, 5 * 10**9) == pytest.approx(0.5, rel=1e-11)
    assert at(law.cdf, 5 * 10**9 - 10**6) == pytest.approx(at(law.sf, 5 * 10**9 + 10**6), rel=1e-9, abs=0)


def test_moments_after_truncation():
    """A geometric law has no memory."""
    mean, variance = law_of("geometric", mean=1e6, lower=3e6).moments()
    assert (mean, variance) == pytest.approx((4e6, 1e6 * (1e6 + 1)), rel=1e-11)
