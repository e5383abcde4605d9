"""Every distribution, rounded and clamped, against its own plain values and cdf."""

import numpy as np
import pytest

from tests.support.drawing import values
from tests.support.forms import EXAMPLES
from tests.support.laws import assert_functions_agree, resolved

NUMERIC = {name: example for name, example in EXAMPLES.items() if "labels" not in example}
every_distribution = pytest.mark.parametrize("distribution", NUMERIC.values(), ids=NUMERIC)
DRAW = {"count": 300, "seed": 4}


@every_distribution
def test_rounding_gives_each_multiple_the_probability_of_its_step(distribution):
    modified = distribution | {"round": "up", "round_to": 0.5}
    plain, law, x = resolved(distribution).law, resolved(modified).law, values(modified, **DRAW)
    assert np.array_equal(x, np.ceil(2 * values(distribution, **DRAW)) / 2)
    np.testing.assert_allclose(law.cdf(x + 0.25), plain.cdf(x), rtol=1e-14)
    np.testing.assert_allclose(law.pdf(x), plain.cdf(x) - plain.cdf(x - 0.5), rtol=1e-9, atol=1e-15)
    assert law.discrete and np.array_equal(law.quantile(law.cdf(x)), x)


@every_distribution
def test_a_clamp_gains_the_probability_beyond_it(distribution):
    plain = resolved(distribution).law
    low, high = bounds = plain.idf(np.array([0.2, 0.9]))
    modified = distribution | {"clamp_lower": float(low), "clamp_upper": float(high)}
    law = resolved(modified).law
    assert np.array_equal(values(modified, **DRAW), values(distribution, **DRAW).clip(low, high))
    gained = [plain.cdf(bounds)[0], 1 - plain.below(bounds)[1]] if low < high else [1, 1]
    np.testing.assert_allclose(law.point_mass(bounds), gained, rtol=1e-12)
    assert_functions_agree(law)
