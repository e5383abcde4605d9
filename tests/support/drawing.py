"""Draws made in-process, from recipes written as they would be sent."""

import numpy as np
import pytest

from variated.errors import InvalidInput
from variated.fields import parse
from variated.limits import DEFAULT_LIMITS
from variated.sampling import Recipe, plan

UNIFORM = {"name": "uniform"}


def joined(blocks):
    return np.concatenate([np.empty(0), *blocks])


def batch(distribution=UNIFORM, limits=DEFAULT_LIMITS, **recipe):
    return plan(parse(Recipe, {"distribution": distribution, **recipe}, limits), limits)


def values(distribution=UNIFORM, **recipe):
    return joined(batch(distribution, **recipe).blocks())


def refusal(function, *args, **kwargs):
    """The pointer and the words of the refusal that the call must raise."""
    with pytest.raises(InvalidInput) as caught:
        function(*args, **kwargs)
    return caught.value.faults[0]
