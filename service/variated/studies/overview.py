"""What each input of a study is, in a few figures that its author can check."""

import contextlib
from collections.abc import Mapping
from typing import Any

from variated.distributions import Distribution, resolve
from variated.errors import InvalidInput
from variated.sampling import Address, Recipe
from variated.sampling.arrivals import ArrivalsRecipe
from variated.sampling.describe import finite, theory
from variated.sampling.traces import TraceRecipe
from variated.sampling.vectors import Vector, VectorRecipe
from variated.studies.document import KINDS

_MOST_ENTRIES_SHOWN = 100


def overview_of(definition: Mapping[str, Any], recipe: Address) -> dict[str, Any]:
    entry = {"kind": next(kind for kind in KINDS if kind in definition), "width": 1, "ends": False}
    if "description" in definition:
        entry["description"] = definition["description"]
    match recipe:
        case Recipe():
            entry |= _distribution(recipe.distribution)
        case ArrivalsRecipe():
            entry |= _arrivals(recipe)
        case TraceRecipe():
            columns = [{"name": each.name, **_distribution(each.distribution)} for each in recipe.columns]
            entry |= {"width": len(columns), "ends": "count" in definition, "columns": columns}
        case VectorRecipe():
            entry |= {
                "width": recipe.vector.width,
                "vector": recipe.vector.name,
                "columns": _entries(recipe.vector),
            }
    return entry


def _entries(vector: Vector) -> list[dict[str, Any]]:
    moments = vector.moments()
    return [
        {"name": f"x{at}", **(finite(mean=moments[0][at], sd=moments[1][at]) if moments else {})}
        for at in range(min(vector.width, _MOST_ENTRIES_SHOWN))
    ]


def _distribution(spec: Distribution) -> dict[str, Any]:
    entry: dict[str, Any] = {"distribution": spec.to_json()}
    # An old revision still draws from a distribution that is now refused, and so has no moments.
    with contextlib.suppress(InvalidInput):
        entry |= {name: x for name, x in theory(resolve(spec).law).items() if name in ("mean", "sd")}
    return entry | ({"labels": list(labels)} if (labels := spec.value_labels()) else {})


def _arrivals(recipe: ArrivalsRecipe) -> dict[str, Any]:
    """The figures of the window, or of one cycle if the arrivals go on for ever."""
    knots, endless = recipe.knots(), recipe.cyclic and recipe.end is None
    start, end = (float(knots[0]), float(knots[-1])) if endless else recipe.window(knots)
    _, events = recipe.cumulative_rate(knots, start, end)
    figures = finite(expected_events=events, mean_rate=events / (end - start) if end > start else 0.0)
    return {"ends": not (endless and events), **figures}
