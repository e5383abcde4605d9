"""Draws the entries: a block at once where that is sure to be right, and the rest by set-ups of their own."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from variated.distributions import Resolved, resolve
from variated.errors import InvalidInput, located
from variated.fields import field_kinds
from variated.generators import Source
from variated.kernels.arrays import Flags, Floats, Integers
from variated.laws.law import EXTREME_UNIFORMS, Inverter, quietly
from variated.methods import BLOCK, Settings, sampler_in
from variated.methods.draw import Cancelled, stop_if
from variated.varying.block import Block
from variated.varying.entries import Entries

# A distribution that holds a list or a formula can take a hundred times as long to set up.
MOST_SET_UPS, MOST_SET_UPS_WITH_LISTS = 10_000, 100
# A large table takes as long as one ordinary set-up for every so many of its bytes.
_SET_UP_BYTES = 1 << 20
# More set-ups than this would only push other requests' tables out of the cache.
_MOST_CACHED = 64
# These change which values there are, and so can break a rule of the distribution's own.
_GRID = ("shift", "round_to", "clamp_lower", "clamp_upper")


class Drawn(NamedTuple):
    values: Floats
    integer: bool
    coarsest: int | None
    """The entry, if any, that may have more outcomes than the generator can resolve evenly."""


@quietly
def draw_entries(entries: Entries, count: int, source: Source, cancelled: Cancelled) -> Drawn:
    """The first `count` entries. Whether they are refused does not depend on the uniforms."""
    spec, read = entries.first, source.raw()
    raw, values, widths = np.empty(count), np.full(count, np.nan), np.zeros(count)
    served, discrete = np.zeros(count, np.bool_), False
    one_by_one = "round_to" in entries.columns or (spec.value_labels() and set(_GRID) & set(entries.columns))
    for first in range(0, count, BLOCK):
        stop_if(cancelled)
        part = slice(first, min(first + BLOCK, count))
        raw[part] = u = read(part.stop - first)
        if not one_by_one:
            columns = {field: column[part] for field, column in entries.columns.items()}
            with located("/distribution"):
                block = Block(spec, columns, u.size)
                values[part] = block.draw(source.adjusted(u))
            served[part], widths[part], discrete = block.serves, block.width, block.discrete
    _check_set_ups(entries, ~served)
    work = 0
    # What becomes of a uniform of 0 depends on whether its entry is bounded.
    for group, resolved in _set_ups(entries, ~served | np.isnan(values) | (raw == 0.0)):
        stop_if(cancelled)
        values[group] = _inverter(resolved)(source.adjusted(raw[group], resolved.cut.bounded))
        if not served[group[0]]:
            work += max(resolved.nbytes // _SET_UP_BYTES, 1)
            if work > MOST_SET_UPS:
                raise InvalidInput(
                    f"These {spec.name} entries need large tables, and those up to index {group[0]} take as "
                    f"long as the {MOST_SET_UPS:,} set-ups allowed. Draw in parts, or round them.",
                    "/varying",
                )
            least, most = resolved.inverter(np.array(EXTREME_UNIFORMS))
            widths[group], discrete = most - least, discrete or (resolved.law.discrete and most > least)
    if not discrete:
        return Drawn(values, False, None)
    fields = (field for field in _GRID if not (field == "shift" and spec.round))
    grid = (entries.columns.get(field, getattr(spec, field) or 0.0) for field in fields)
    integer = all((np.floor(x) == x).all() for x in (*grid, values)) and abs(values).max() <= 2**53
    widest = int(widths.argmax())
    coarse = 1000.0 * widths[widest] > source.generator.resolution * (spec.round_to or 1.0)
    return Drawn(values, bool(integer), widest if coarse else None)


def _groups(entries: Entries, chosen: Flags) -> tuple[Integers, Integers]:
    """The chosen entries with equal ones side by side, and where each run of them starts."""
    order = np.flatnonzero(chosen)
    for column in entries.columns.values():
        order = order[np.argsort(column[order], kind="stable")]
    starts = np.zeros(order.size, np.bool_)
    starts[:1] = True
    for column in entries.columns.values():
        starts[1:] |= column[order[1:]] != column[order[:-1]]
    return order, np.flatnonzero(starts)


def _set_ups(entries: Entries, chosen: Flags) -> Iterator[tuple[Integers, Resolved]]:
    """Each distinct set of parameters, in the order of its first entry."""
    order, starts = _groups(entries, chosen)
    stops = np.append(starts[1:], order.size)
    for run in np.argsort(order[starts]):
        group = order[starts[run] : stops[run]]
        yield group, set_up(entries, int(group[0]), cached=starts.size <= _MOST_CACHED)


def set_up(entries: Entries, index: int, cached: bool = True) -> Resolved:
    """One entry, ready to draw from."""
    spec = entries.at(index)
    try:
        resolved = resolve(spec) if cached else Resolved(spec)
        resolved.inverter  # noqa: B018
    except InvalidInput as error:
        raise entries.blame(error, index) from None
    return resolved


def _inverter(resolved: Resolved) -> Inverter:
    """A single draw keeps revision 1's table wherever that is sound."""
    if not resolved.amended:
        return resolved.inverter
    return sampler_in(None, resolved.spec, "inversion", Settings())[1].start()  # type: ignore[return-value]


def _check_set_ups(entries: Entries, chosen: Flags) -> None:
    spec = entries.first
    has_lists = spec.name == "density" or any(
        field_kinds(type(spec))[field].depth for field in spec.to_json()
    )
    limit = MOST_SET_UPS_WITH_LISTS if has_lists else MOST_SET_UPS
    needed = _groups(entries, chosen)[1].size
    if needed > limit:
        # They may need set-ups only because they are wrong.
        first = int(chosen.argmax())
        set_up(entries, first)
        raise InvalidInput(
            f"These {spec.name} entries, from index {first} on, need a set-up for each of {needed:,} "
            f"distinct sets of parameters, and the limit is {limit:,}. Draw in parts, or round them.",
            "/varying",
        )
