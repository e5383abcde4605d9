"""One distribution, stated by each of its groups of parameters."""

import contextlib
import math
from typing import Any

from variated.distributions.cache import resolve
from variated.distributions.model import Distribution
from variated.errors import InvalidInput
from variated.fields import parse
from variated.laws.law import quietly


@quietly
def equivalents(spec: Distribution) -> list[dict[str, Any]]:
    """In the order of `alternatives`, less those that cannot state it. They agree to rounding, not bits."""
    if not spec.alternatives:
        return [spec.to_json()]
    known = _known_parameters(spec)
    found = []
    for group in spec.alternatives:
        if all(field in known for field in group):
            with contextlib.suppress(InvalidInput):
                restated = spec.restated({field: known[field] for field in group})
                found.append(parse(type(spec), restated).to_json())
    return found


def _known_parameters(spec: Distribution) -> dict[str, Any]:
    resolved = resolve(spec)
    mean, variance = resolved.base.moments()
    known = {} if mean is None else {"mean": mean}
    # A variance that has underflowed says nothing of the sd.
    if variance is not None and (variance > 1e-300 or resolved.base.low == resolved.base.high):
        known["sd"] = math.sqrt(variance)
    return {**known, **spec.usual().to_json(), **spec.implied_parameters(), **spec.to_json()}
