"""The response of /v1/summary, made in one pass over the sample."""

from typing import Any, ClassVar

import numpy as np
from pydantic import Field

from variated.distributions import Law, resolve
from variated.errors import located
from variated.kernels.arrays import Floats, floats
from variated.limits import DEFAULT_LIMITS, Limits
from variated.methods.draw import Cancelled, never, stop_if
from variated.sampling.batch import plan
from variated.sampling.describe import finite, theory
from variated.sampling.point_masses import point_masses
from variated.sampling.recipe import Recipe
from variated.sampling.summary.edges import histogram_edges
from variated.sampling.summary.fit import ChiSquareTest
from variated.sampling.summary.moments import Moments

MOST_BINS = 10_000


class SummaryRecipe(Recipe):
    """A recipe, and how to draw its histogram."""

    most_varying: ClassVar[int | None] = 0

    bins: int | None = Field(
        None, ge=1, le=MOST_BINS, description="How many bins; chosen from the distribution if absent"
    )
    range: list[float] | None = Field(
        None, description="The histogram's lower and upper end; chosen to suit if absent"
    )


class _Histogram:
    """Each bin holds its lower edge, and the last its upper edge too."""

    def __init__(self, edges: Floats) -> None:
        self._edges = edges
        self._cuts = np.append(np.nextafter(edges[:-1], -np.inf), edges[-1])
        self._at_or_below = np.zeros(edges.size, dtype=np.int64)

    def add(self, rising: Floats) -> None:
        self._at_or_below += rising.searchsorted(self._cuts, "right")

    def beside(self, law: Law, count: int) -> dict[str, Any]:
        cdf, sf = law.tails(self._cuts if law.has_masses else self._edges)
        masses = np.where(cdf[1:] < 0.5, np.diff(cdf), -np.diff(sf)).clip(0, None) + 0.0
        return {
            "edges": self._edges.tolist(),
            "counts": np.diff(self._at_or_below).tolist(),
            "expected": (count * masses).tolist(),
            "below": int(self._at_or_below[0]),
            "above": count - int(self._at_or_below[-1]),
            "expected_below": count * float(cdf[0]),
            "expected_above": count * float(sf[-1]),
        }


class _PointMasses:
    """How many values fell on each point mass."""

    def __init__(self, law: Law) -> None:
        self._listed = point_masses(law).get("point_masses")
        self._values = floats(self._listed["values"] if self._listed else [])
        self._counts = np.zeros(self._values.size, dtype=np.int64)

    def add(self, rising: Floats) -> None:
        self._counts += rising.searchsorted(self._values, "right") - rising.searchsorted(self._values)

    def field(self) -> dict[str, Any]:
        return {"point_masses": self._listed | {"counts": self._counts.tolist()}} if self._listed else {}


def summarise(
    recipe: SummaryRecipe, limits: Limits = DEFAULT_LIMITS, cancelled: Cancelled = never
) -> dict[str, Any]:
    """The response, ready for JSON."""
    with located("/distribution"):
        law = resolve(recipe.distribution).law
    with np.errstate(over="ignore"):
        histogram = _Histogram(histogram_edges(law, recipe.bins, recipe.range))
        batch = plan(recipe, limits, cancelled)
        moments, test, masses = Moments(), ChiSquareTest(law, batch.count), _PointMasses(law)
    for values in batch.blocks():
        stop_if(cancelled)
        if values.size:
            values.sort()
            for tally in (moments, histogram, test, masses):
                tally.add(values)
    sample = finite(mean=moments.mean, variance=moments.variance, sd=moments.sd)
    fit = test.verdict()
    return {
        "recipe": batch.recipe,
        "next_offset": batch.next_offset,
        **({"warnings": batch.warnings} if batch.warnings else {}),
        "count": batch.count,
        "discrete": law.discrete,
        "sample": sample | finite(law.integer, min=moments.low, max=moments.high),
        "theory": theory(law),
        "histogram": histogram.beside(law, batch.count),
        **masses.field(),
        **({"fit": fit} if fit else {}),
    }
