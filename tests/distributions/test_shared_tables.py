import numpy as np
from cachetools import LRUCache

from tests.support.drawing import values
from variated.distributions import cache, is_ready, parse_distribution
from variated.laws.numerics import shared
from variated.limits import DEFAULT_LIMITS


def test_a_new_scale_needs_no_set_up_and_gives_the_bits_of_its_own_table(monkeypatch):
    def forget():
        monkeypatch.setattr(cache, "_cache", LRUCache(100))
        monkeypatch.setattr(shared, "_tables", LRUCache(100))

    def ready(**changes):
        return is_ready(parse_distribution(gamma | changes, DEFAULT_LIMITS))

    gamma = {"name": "gamma", "shape": 2.5, "scale": 7}
    forget()
    assert not ready()
    alone = values(gamma, count=500, seed=1)
    forget()
    values(gamma | {"scale": 0.1})
    values({"name": "inverse_gamma", "shape": 2.5})
    assert [ready(), ready(shift=1), ready(shape=2.6), ready(lower=1)] == [True, True, False, False]
    assert np.array_equal(values(gamma, count=500, seed=1), alone)
