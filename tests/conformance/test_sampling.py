"""Every law by every one of its methods: the fit, split draws, and what the method says of itself."""

import numpy as np
import pytest
from scipy import stats

from tests.support.drawing import batch, joined, values
from tests.support.forms import EXAMPLES, with_methods
from tests.support.laws import resolved

CASES = list(with_methods())
every_method = pytest.mark.parametrize(
    ("distribution", "method", "sampler"), [case[1:] for case in CASES], ids=[case[0] for case in CASES]
)
COUNT = 40_000
# With some 300 seeded tests, a right sampler fails one of them for about 3 seeds in 1,000.
LEVEL = 1e-5


def p_value(sample, law):
    """Pearson's test on up to 40 cells of about equal probability."""
    cuts = np.unique(law.idf(np.arange(1, 40) / 40))
    expected = np.diff(law.cdf(cuts), prepend=0, append=1) * sample.size
    observed = np.bincount(np.searchsorted(cuts, sample), minlength=expected.size)
    possible = expected > 0
    if observed[~possible].any():
        return 0.0
    return stats.chisquare(observed[possible], expected[possible]).pvalue if possible.sum() > 1 else 1.0


@every_method
def test_the_sample_fits_the_law(distribution, method, sampler):
    law = resolved(distribution).law
    sample = values(distribution, method=method, count=COUNT, seed=7)
    assert law.low <= sample.min() and sample.max() <= law.high
    if sampler.exact:
        assert p_value(sample, law) > LEVEL
    else:
        assert sample.mean() == pytest.approx(law.moments()[0], abs=0.15 * law.moments()[1] ** 0.5)


@pytest.mark.parametrize("distribution", EXAMPLES.values(), ids=EXAMPLES)
def test_the_fit_fails_on_a_wrong_law(distribution):
    """The wrong sample has its uniforms raised to the power 1.1, or is moved if the law is a constant."""
    law = resolved(distribution).law
    sample = law.idf(values(count=COUNT, seed=7) ** 1.1) + (law.low == law.high)
    assert p_value(sample, law) < LEVEL


@every_method
def test_split_draws_equal_one_draw(distribution, method, sampler):
    recipe = {"method": method, "seed": 11}
    whole = batch(distribution, count=3000, **recipe)
    first = batch(distribution, count=8, **recipe)
    rest = batch(distribution, count=2992, offset=first.next_offset, **recipe)
    assert joined([*first.blocks(), *rest.blocks()]).tobytes() == joined(whole.blocks()).tobytes()
    assert rest.next_offset == whole.next_offset
    assert whole.next_offset / 3000 == pytest.approx(sampler.uniforms, rel=0.1)
    if sampler.synchronized:
        assert whole.next_offset <= 3000
