"""`rejection`: the built-in proposals. A recipe's own proposal is in `proposal.py`."""

from typing import Protocol, runtime_checkable

import numpy as np

from variated.distributions import Resolved
from variated.distributions.continuous.normal import Normal
from variated.kernels.arrays import Floats
from variated.methods.finite import even_rejection
from variated.methods.normal import exponential_rejection
from variated.methods.sampler import Hits, Varying, pairs


@runtime_checkable
class _Peaked(Protocol):
    def highest_pdf(self) -> float | None: ...


def rejection(resolved: Resolved) -> Varying | None:
    spec = resolved.spec
    if isinstance(spec, Normal):
        return exponential_rejection(spec)
    for peaked in () if resolved.parts else (spec, resolved.base):
        if isinstance(peaked, _Peaked) and (highest := peaked.highest_pdf()) is not None:
            return _under_a_box(resolved, highest)
    return even_rejection(resolved)


def _under_a_box(resolved: Resolved, highest: float) -> Varying:
    law = resolved.base
    span = law.high - law.low

    def search(uniforms: Floats) -> Hits:
        places, tests = pairs(uniforms)
        proposed = np.minimum(law.low + span * places, law.high)
        accepted = np.flatnonzero(tests < law.pdf(proposed) / highest)
        return Hits(proposed[accepted], 2 * accepted + 2)

    uniforms = 2 * (span * highest)
    return Varying(start=lambda: search, uniforms=uniforms, longest_trial=2, cost=law.cost)
