"""pdf, cdf and their inverses at given points."""

import math
from typing import Any

import numpy as np
from pydantic import Field

from variated.distributions import AnyDistribution, resolve
from variated.errors import InvalidInput, located
from variated.fields import MAX_SAFE_INTEGER, Model
from variated.kernels.arrays import Floats, floats
from variated.limits import DEFAULT_LIMITS, Limits
from variated.methods import BLOCK
from variated.methods.draw import Cancelled, never, stop_if

FUNCTIONS = {
    "pdf": "The density, or the probability mass of a discrete law",
    "logpdf": "The logarithm of the density or mass",
    "cdf": "P(X ≤ x)",
    "sf": "P(X > x), accurate in the upper tail",
    "idf": "inf{x : u < F(x)}, the inverse that inversion follows",
    "quantile": "min{x : u ≤ F(x)}, as in R and SciPy",
    "isf": "min{x : P(X > x) ≤ q}, for far upper tails",
}
_INVERSES = ("idf", "quantile", "isf")
_WORK_AN_ENTRY = 100
"""A request may do as much work as this many full lists of points on a plain law."""
_LARGEST = float(np.finfo(np.float64).max)


class Points(Model):
    """A law and where to evaluate it."""

    distribution: AnyDistribution = Field(description="The law: its `name` and parameters")
    at: list[float] = Field(description="Values of x, or probabilities for idf, quantile and isf")


def evaluate(
    name: str, points: Points, limits: Limits = DEFAULT_LIMITS, cancelled: Cancelled = never
) -> dict[str, Any]:
    """The reply of the function `name`, ready for JSON."""
    at = floats(points.at)
    if name in _INVERSES:
        _check_probabilities(name, at)
    with located("/distribution"):
        law = resolve(points.distribution).law
    most = math.ceil(max(limits.max_entries, DEFAULT_LIMITS.max_entries) * _WORK_AN_ENTRY / law.cost)
    if at.size > most:
        raise InvalidInput(f"This law is slow to evaluate, so send at most {most:,} points at once.", "/at")
    function, values = getattr(law, name), np.empty_like(at)
    step = max(BLOCK // law.cost, 1024)
    with located("/distribution"), np.errstate(all="ignore"):
        for first in range(0, at.size, step):
            stop_if(cancelled)
            values[first : first + step] = function(at[first : first + step])
    return _reply(values, whole=law.integer and name in _INVERSES)


def _check_probabilities(name: str, at: Floats) -> None:
    outside = np.flatnonzero((at < 0) | (at > 1))
    if outside.size:
        problem = f"{name} takes probabilities from 0 to 1, not {float(at[outside[0]])!r}."
        raise InvalidInput(problem, f"/at/{outside[0]}")


def _reply(values: Floats, whole: bool) -> dict[str, Any]:
    undefined = np.flatnonzero(np.isnan(values))
    if undefined.size:
        problem = "The function cannot be computed in doubles at this point. Use less extreme values."
        raise InvalidInput(problem, f"/at/{undefined[0]}")
    infinite = np.flatnonzero(np.isinf(values)).tolist()
    written = values.clip(-_LARGEST, _LARGEST) + 0.0
    if whole:
        exact = abs(values) <= MAX_SAFE_INTEGER + 1
        written = np.where(exact, np.where(exact, values, 0).astype(np.int64).astype(object), written)
    return {"values": written.tolist(), **({"infinite": infinite} if infinite else {})}
