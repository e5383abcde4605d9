"""Traces and vectors made in-process, from recipes written as they would be sent."""

import numpy as np

from variated.fields import parse
from variated.sampling.traces import TraceRecipe, plan_trace
from variated.sampling.vectors import VectorRecipe, plan_vectors


def planned(recipe):
    if "vector" in recipe:
        return plan_vectors(parse(VectorRecipe, recipe))
    return plan_trace(parse(TraceRecipe, recipe))


def trace(*columns, **recipe):
    return planned({"columns": list(columns), "seed": 5, "count": 50} | recipe)


def vectors(vector, **recipe):
    return planned({"vector": vector, "seed": 5, "count": 50} | recipe)


def table(plan):
    return np.concatenate([np.empty((0, len(plan.names))), *plan.rows()])


def by_columns(plan):
    """The same table, read as the JSON response reads it."""
    columns = (np.concatenate([np.empty(0), *plan.column(index)]) for index in range(len(plan.names)))
    return np.column_stack(list(columns))


def in_parts(plan, counts):
    """The rows from the start of `plan`, as parts of these sizes that follow `next`."""
    recipe, parts = plan.recipe, []
    for count in counts:
        part = planned(recipe | {"count": count})
        recipe = part.next
        parts.append(table(part))
    return np.concatenate(parts)
