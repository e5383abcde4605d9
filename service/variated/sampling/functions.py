"""pdf, cdf and their inverses at given points."""

import math
from collections.abc import Callable
from itertools import pairwise
from typing import Any

import numpy as np
from pydantic import Field

from variated.distributions import AnyDistribution, Resolved, resolve
from variated.distributions.decimal_sums import computed_sums
from variated.errors import InvalidInput, located
from variated.fields import MAX_SAFE_INTEGER, Model
from variated.kernels.arrays import Floats, floats
from variated.kernels.portable import log_add
from variated.limits import DEFAULT_LIMITS, Limits
from variated.methods import BLOCK
from variated.methods.draw import Cancelled, never, stop_if
from variated.sampling.point_masses import point_masses

FUNCTIONS = {
    "pdf": "The density, without any point masses, or the probability mass of a discrete distribution",
    "logpdf": "The logarithm of the density or mass",
    "cdf": "P(X ≤ x)",
    "sf": "P(X > x), accurate in the upper tail",
    "idf": "inf{x : u < F(x)}, the inverse that inversion follows",
    "quantile": "min{x : u ≤ F(x)}, as in R and SciPy",
    "isf": "min{x : P(X > x) ≤ q}, for far upper tails",
}
_INVERSES = ("idf", "quantile", "isf")
_DECIMAL_COST = 50
_WORK_AN_ENTRY = 100
"""A request may do as much work as this many full lists of points on a plain law."""
_LARGEST = float(np.finfo(np.float64).max)


class Points(Model):
    """A distribution and where to evaluate it."""

    distribution: AnyDistribution = Field(description="Its `name` and parameters")
    at: list[float] = Field(description="Values of x, or probabilities for idf, quantile and isf")


def evaluate(
    name: str, points: Points, limits: Limits = DEFAULT_LIMITS, cancelled: Cancelled = never
) -> dict[str, Any]:
    """The response of the function `name`, ready for JSON."""
    at = floats(points.at)
    if name in _INVERSES:
        _check_probabilities(name, at)
    with located("/distribution"):
        resolved = resolve(points.distribution)
    law = resolved.law
    cost = law.cost + (law.cost + _DECIMAL_COST) * len(resolved.shift_paths) * (name not in _INVERSES)
    most = math.ceil(max(limits.max_entries, DEFAULT_LIMITS.max_entries) * _WORK_AN_ENTRY / cost)
    if at.size > most:
        raise InvalidInput(
            f"This distribution is slow to evaluate, so send at most {most:,} points at once.", "/at"
        )
    values, masses = np.empty_like(at), np.zeros(at.size if law.mixed and name.endswith("pdf") else 0)
    step = max(BLOCK // cost, 1024)
    with located("/distribution"), np.errstate(all="ignore"):
        for first in range(0, at.size, step):
            stop_if(cancelled)
            some = slice(first, first + step)
            values[some] = _at_decimals(name, resolved, at[some])
            if masses.size:
                masses[some] = _at_decimals("point_mass", resolved, at[some])
        beside = {"masses": masses.tolist(), **point_masses(law)} if masses.size else {}
    return _response(values, whole=law.integer and name in _INVERSES) | beside


def _at_decimals(name: str, resolved: Resolved, at: Floats) -> Floats:
    """A point mass counts as lying at the decimal that it stands for, too."""
    law = resolved.law
    function: Callable[[Floats], Floats] = getattr(law, name)
    if not resolved.shift_paths or name in _INVERSES or (name.endswith("pdf") and not law.discrete):
        return function(at)
    rows = np.sort(computed_sums(law, resolved.shift_paths, at), axis=0)
    if name in ("cdf", "sf"):
        return function(rows[-1])
    values = function(rows[0])
    for before, row in pairwise(rows):
        other = row != before
        values[other] = (log_add if name == "logpdf" else np.add)(values[other], function(row[other]))
    return values


def _check_probabilities(name: str, at: Floats) -> None:
    outside = np.flatnonzero((at < 0) | (at > 1))
    if outside.size:
        problem = f"{name} takes probabilities from 0 to 1, not {float(at[outside[0]])!r}."
        raise InvalidInput(problem, f"/at/{outside[0]}")


def _response(values: Floats, whole: bool) -> dict[str, Any]:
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
