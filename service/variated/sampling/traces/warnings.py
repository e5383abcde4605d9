"""What a trace's user should know: where it is not quite what was asked for."""

import numpy as np

from variated.fields import shown
from variated.kernels.arrays import floats
from variated.sampling.traces.columns import PreparedColumn
from variated.sampling.traces.dependence import Copula
from variated.sampling.traces.layouts import Layout
from variated.sampling.traces.recipe import TraceRecipe
from variated.sampling.warnings import draw_warnings, stream_name_warnings

_NOTICEABLE = 0.01
_MOST_PAIRS = 3


def column_warnings(
    columns: list[PreparedColumn], recipe: TraceRecipe, layout: Layout, autocorrelations: dict[int, float]
) -> list[str]:
    found = []
    if recipe.interleave:
        found += columns[0].source.warnings(layout.next_offsets[0]) + stream_name_warnings(recipe.stream_name)
    for column in columns:
        spec, end = column.spec, layout.next_offsets[column.position]
        own = draw_warnings(column.resolved, column.method, column.sampler, column.source)
        if not recipe.interleave:
            if recipe.design != "sobol":
                own += column.source.warnings(end)
            own += stream_name_warnings(spec.stream_name or (spec.name if spec.stream is None else None))
        if layout.drops_partner[column.position]:
            remedy = "use inversion" if recipe.interleave else f"give it offset = {end - 2} and skip = 1"
            own.append(
                "box_muller makes variates in pairs, and the column ends on the first of one, so `next` "
                f"drops its partner. To go on as one long trace would, {remedy}."
            )
        achieved = autocorrelations.get(column.position, 0.0)
        if abs(achieved - (spec.autocorrelation or 0.0)) > _NOTICEABLE:
            own.append(
                f"Its ties allow an autocorrelation of only {achieved:.3f}, not {spec.autocorrelation:g}."
            )
        found += [f"Column {shown(spec.name)}: {warning}" for warning in own]
    return found


def correlation_warnings(columns: list[PreparedColumn], recipe: TraceRecipe, copula: Copula) -> list[str]:
    return _missed_correlations(recipe, copula) + _broken_pairs(columns, copula)


def _missed_correlations(recipe: TraceRecipe, copula: Copula) -> list[str]:
    asked, achieved = floats(recipe.correlation or []), copula.achieved()
    misses = np.triu(abs(achieved - asked), 1)
    missed = max(int(np.count_nonzero(misses > _NOTICEABLE)), copula.adjusted)
    if not missed:
        return []
    worst = np.argsort(-misses, axis=None, kind="stable")[: min(missed, _MOST_PAIRS)]
    pairs = [
        f"{achieved[i, j]:.3f} for {shown(recipe.columns[i].name)} and {shown(recipe.columns[j].name)}, "
        f"not {asked[i, j]:g}"
        for i, j in (divmod(int(index), len(asked)) for index in worst)
    ]
    others = f"; and {missed - len(pairs)} more in achieved_correlation" if missed > len(pairs) else ""
    figures = f"Spearman's correlation is {'; '.join(pairs)}{others}."
    if recipe.match_correlation:
        return [f"These columns cannot have the correlation asked for, so they have the nearest. {figures}"]
    return [f"Tied values change the correlation. {figures} Set match_correlation to allow for ties."]


def _broken_pairs(columns: list[PreparedColumn], copula: Copula) -> list[str]:
    """`antithetic` mirrors a column's own normal, but not the others that are mixed into it."""
    mirrored = np.array([columns[position].source.antithetic for position in copula.order])
    mixed = np.argwhere((copula.factor != 0) & (mirrored[:, None] != mirrored))
    if not mixed.size:
        return []
    first, second = (shown(columns[copula.order[place]].spec.name) for place in mixed[0][::-1])
    return [
        f"Columns {first} and {second} are correlated and only one is antithetic, so this trace is no "
        "antithetic pair of the plain one. Set antithetic for the whole trace."
    ]


def design_warnings(recipe: TraceRecipe) -> list[str]:
    size = recipe.design_size or recipe.count
    if recipe.design != "sobol" or not size:
        return []
    if size & (size - 1):
        field, below = "design_size" if recipe.design_size else "count", 1 << (size.bit_length() - 1)
        return [
            f"Sobol points are balanced only in a power of two, and {field} is {size}. "
            f"Use {below} or {2 * below}."
        ]
    if recipe.design_size is None and recipe.offset % size:
        return [
            "Sobol points are balanced only from an offset that is a multiple of count, not "
            f"{recipe.offset}. Use one, or give design_size if these rows are part of a larger design."
        ]
    return []
