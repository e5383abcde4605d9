"""Truncating a mixture's components, some of which may lie too far outside the range to be truncated."""

from collections.abc import Sequence

import numpy as np

from variated.errors import InvalidInput
from variated.kernels.arrays import Floats, floats
from variated.kernels.portable import log
from variated.laws.law import FarTail, Law, Part

# A component that cannot be truncated is left out if it has e^−this of the others' probability, or less.
_NEGLIGIBLE = 100.0


def restrict_each(laws: Sequence[Law], log_weights: Floats, low: float, high: float) -> list[Part | None]:
    """Each component on the range. One that refuses it does not matter if it hardly reaches there."""
    parts: list[Part | None] = []
    refusals, largest = [], -np.inf
    for law, log_weight in zip(laws, log_weights.tolist(), strict=True):
        try:
            part = law.restrict(low, high)
        except InvalidInput as refusal:
            part = None
            refusals.append((log_weight + _most_log_mass(law, low, high, refusal), refusal))
        largest = max(largest, log_weight + part.log_mass) if part else largest
        parts.append(part)
    for log_mass, error in refusals:
        if log_mass > largest - _NEGLIGIBLE:
            raise error
    return parts


def _most_log_mass(law: Law, low: float, high: float, refusal: InvalidInput) -> float:
    if isinstance(refusal, FarTail):
        return refusal.log_mass
    cdf, sf = law.tails(floats([np.nextafter(low, -np.inf), high]))
    return log(max(float(min(sf[0], cdf[1])), 5e-324))
