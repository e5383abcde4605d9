"""The warnings about a draw that come from its law and method."""

from weakref import WeakKeyDictionary

import numpy as np

from variated.distributions import Law, Resolved
from variated.generators import Source
from variated.kernels.arrays import Floats, floats
from variated.methods import Sampler

_EVEN_SHARE = 1000
"""With this many uniforms to an outcome, one more or less moves its probability by at most 0.1%."""
_typical_masses: WeakKeyDictionary[Law, tuple[float, Floats]] = WeakKeyDictionary()


def draw_warnings(resolved: Resolved, method: str, sampler: Sampler, source: Source) -> list[str]:
    found = []
    if not sampler.exact:
        found.append(f"{method} is inexact here: its values only approximate the law. inversion is exact.")
    if source.antithetic and not sampler.monotone:
        found.append(
            f"{method} is not monotone in its uniforms here, so antithetic variates may not reduce variance. "
            "inversion is monotone."
        )
    picks_by_one_uniform = sampler.synchronized or method in ("rejection", "redraw", "composition")
    if resolved.law.discrete and picks_by_one_uniform and _uneven(resolved.law, source.generator.resolution):
        found.append(
            f"The law has more outcomes than the generator's {source.generator.resolution} uniforms "
            "can resolve evenly. Use a finer generator or fewer outcomes."
        )
    return found


def _uneven(law: Law, resolution: int) -> bool:
    if (known := _typical_masses.get(law)) is None:
        masses = law.pdf(law.idf(floats([0.25, 0.5, 0.75])))
        known = _typical_masses[law] = float(masses.max()), masses
    if known[0] * resolution >= _EVEN_SHARE:
        return False
    shares = known[1] * resolution
    return not np.allclose(shares, np.maximum(np.rint(shares), 1), rtol=1e-13, atol=0)
