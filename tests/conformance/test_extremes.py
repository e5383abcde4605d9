"""Parameters from 5e-324 to 1e308 give a right answer or a refusal that says what is supported.

For a longer search, set EXTREME_EXAMPLES (for each distribution) and EXTREME_SEED.
"""

import math
import os
import re

import pytest
from hypothesis import HealthCheck, given, seed, settings
from hypothesis import strategies as st

from tests.conformance.strategies import extreme
from tests.support.drawing import refusal
from tests.support.forms import EXAMPLES
from tests.support.laws import UNIFORMS, assert_functions_agree, assert_inverts, resolved
from variated.distributions import CATALOGUE, parse_distribution
from variated.distributions.equivalents import equivalents
from variated.errors import InvalidInput
from variated.fields import field_bounds, field_kinds
from variated.limits import DEFAULT_LIMITS

STATES_THE_RANGE = re.compile("supported|must |The support is|Keep their sum below 1|Truncate it with|^pdf ")
every_law = pytest.mark.parametrize("name", CATALOGUE)


def seeded(test):
    examples = int(os.environ.get("EXTREME_EXAMPLES", "13"))
    options = settings(max_examples=examples, deadline=None, database=None, suppress_health_check=HealthCheck)
    return seed(int(os.environ.get("EXTREME_SEED", "1")))(options(test))


def origin(distribution):
    """The largest constant that is added to a value on its way out."""
    sizes = [abs(distribution.get(field, 0)) for field in ("shift", "location", "min", "max")]
    return max([*sizes, *map(origin, distribution.get("components", []))])


def check(distribution):
    law = resolved(distribution)
    spec = parse_distribution(distribution, DEFAULT_LIMITS)
    assert spec.to_json() in equivalents(spec)
    assert_functions_agree(law.law, origin(distribution))
    assert_inverts(law.law, UNIFORMS, law.inverter(UNIFORMS.copy()), origin(distribution))


@every_law
@seeded
@given(data=st.data())
def test_extreme_parameters_are_served_or_refused_with_the_range(name, data):
    distribution = data.draw(extreme(name))
    try:
        check(distribution)
    except InvalidInput as error:
        assert STATES_THE_RANGE.search(error.detail), error.detail


@every_law
@seeded
@given(data=st.data())
def test_ordinary_parameters_are_never_refused(name, data):
    """The example with its positive parameters times 0.2 to 100, and up to 40% cut from each tail."""
    distribution = dict(EXAMPLES[name])
    for field in CATALOGUE[name].example:
        bounds = field_bounds(CATALOGUE[name], field)
        positive = bounds.get("ge", -1) > 0 and bounds.get("le", 0) > 1e9 and field not in ("min", "max")
        if positive and field_kinds(CATALOGUE[name])[field][:2] == (float, 0):
            distribution[field] *= 10 ** data.draw(st.floats(-0.7, 2))
    for tail in ("lower_tail", "upper_tail"):
        distribution[tail] = data.draw(st.none() | st.floats(0, 0.4))
    check(distribution)


@every_law
def test_every_declared_bound_is_enforced(name):
    """Pydantic lets a type's own bound silently replace a tighter one on the field."""
    for field, kind in field_kinds(CATALOGUE[name]).items():
        for side, bound in field_bounds(CATALOGUE[name], field).items():
            step = {"ge": -1, "le": 1}.get(side, 0)
            beyond = bound + step if kind.item is int or not step else math.nextafter(bound, step * math.inf)
            fault = refusal(resolved, EXAMPLES[name] | {field: beyond})
            assert fault.pointer.startswith(f"/{field}") and f"not {beyond!r}" in fault.detail
