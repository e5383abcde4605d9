"""Hypothesis strategies made from each law's declared parameters, so that a new law needs none of its own."""

import math

from hypothesis import strategies as st

from variated.distributions import CATALOGUE
from variated.fields import field_bounds, field_kinds

_EDGES = [0.0, 5e-324, 2.3e-308, 1e-300, 1e-15, 0.5, 1 - 2**-53, 1.0, 1 + 2**-52, 2.0, 2.0**53, 1e300, 1e308]


def _powers(least, most):
    return st.builds(lambda digits, power: digits * 10.0**power, st.floats(1, 10), st.integers(least, most))


_SIZES = st.one_of(_powers(-2, 1), _powers(-15, 17), _powers(-323, 307), st.sampled_from(_EDGES))
ANY_NUMBER = st.one_of(_SIZES, _SIZES, _SIZES.map(lambda size: -size))
_FRACTIONS = st.one_of(st.floats(0, 1), _powers(-300, -2), _powers(-16, -2).map(lambda size: 1 - size))


def _within(bounds):
    """Numbers of every size, folded into the domain."""
    low = bounds.get("ge", math.nextafter(bounds.get("gt", -math.inf), math.inf))
    high = bounds.get("le", math.nextafter(bounds.get("lt", math.inf), -math.inf))
    numbers = _FRACTIONS if high <= 1 else _SIZES if low >= 0 else ANY_NUMBER
    return numbers.map(lambda number: min(max(number, low), high))


def _parameter(draw, model, name, length):
    kind, example = field_kinds(model)[name], model.example.get(name)
    if kind.item is str:
        return example
    if kind.item not in (int, float):
        discrete = draw(st.booleans())
        names = [other for other in CATALOGUE if (".discrete." in CATALOGUE[other].__module__) == discrete]
        simple = st.sampled_from([other for other in names if CATALOGUE[other] is not model])
        return [draw(extreme(draw(simple))) for _ in range(length)]
    numbers = _within(field_bounds(model, name)).map(kind.item)
    if not kind.depth:
        return draw(numbers)
    if kind.depth > 1:
        scales = [draw(_SIZES) for _ in example]
        return [[entry * scale for entry in row] for row, scale in zip(example, scales, strict=True)]
    size = len(example or range(length))
    entries = draw(st.lists(numbers, min_size=size, max_size=size))
    return draw(st.sampled_from([entries, sorted(entries), example or entries]))


@st.composite
def extreme(draw, name):
    """The law with parameters from anywhere in their domains, and perhaps a shift and a truncation."""
    model = CATALOGUE[name]
    chosen = draw(st.sampled_from(model.alternatives or [()]))
    others = {field for group in model.alternatives for field in group} - set(chosen)
    distribution = {"name": name}
    for field in model.parameters():
        if field not in others:
            distribution[field] = _parameter(draw, model, field, length=2)
    ordered = [field for field in ("min", "mode", "mode_min", "mode_max", "max") if field in distribution]
    distribution |= dict(zip(ordered, sorted(distribution[field] for field in ordered), strict=True))
    for choices in (["shift"], ["lower", "lower_tail"], ["upper", "upper_tail"]):
        if field := draw(st.sampled_from([None, None, None, None, *choices])):
            distribution[field] = draw(_within(field_bounds(model, field)))
    return distribution
