"""A draw with varying parameters beside the single draws that it stands for."""

from unittest import mock

import numpy as np

from tests.support.drawing import values
from tests.support.laws import resolved
from variated.varying import draw


def entry(distribution, varying, index):
    return distribution | {field: column[index] for field, column in varying.items()}


def drawn(distribution, varying, **address):
    """The values, and how many set-ups they took."""
    with mock.patch.object(draw, "set_up", wraps=draw.set_up) as set_up:
        return values(distribution, varying=varying, **address), set_up.call_count


def assert_as_single_draws(distribution, varying, offset=0, **address):
    """Returns the number of set-ups."""
    address = {"seed": 7} | address
    got, set_ups = drawn(distribution, varying, offset=offset, **address)
    uniforms = values(count=got.size, offset=offset, **address)
    assert got.size == len(next(iter(varying.values())))
    for index, (x, u) in enumerate(zip(got, uniforms, strict=True)):
        own = entry(distribution, varying, index)
        single = values(own, offset=offset + index, **address)[0]
        law = resolved(own).law
        if x == single:
            continue
        assert not law.discrete, (own, u, x, single)
        # The documented bound: 1e-12 in u, or 4 ulp in x or in a location that it cancels.
        slack = 4 * np.spacing(
            max(abs(x), *(abs(own.get(field, 0)) for field in ("shift", "location", "min")))
        )
        before, after = law.cdf(np.array([x - slack, x + slack]))
        assert before - 1e-12 <= u <= after + 1e-12, (own, u, x, single)
        assert law.low <= x <= law.high or np.isclose(x, [law.low, law.high], rtol=1e-15, atol=0).any()
    return set_ups
