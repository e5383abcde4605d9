"""The one numerical inverter. It measures its own error, and refuses rather than return a poor table."""

from collections.abc import Callable

import numpy as np

from variated.errors import InvalidInput
from variated.kernels import inverse
from variated.kernels.arrays import Floats
from variated.kernels.guide import guide_for
from variated.laws.law import Tails
from variated.laws.numerics.intervals import divide, nodes

_RELATIVE_ERROR = 1e-9
_PATIENT_ROUNDS, _PATIENT_INTERVALS = 5, 4000
_MOST_INTERVALS = 400_000
_MOST_ROUNDS = 160
_INTERVALS_AT_ONCE = 8192
_NONE = np.empty(0)


def _fit(
    tails: Callable[[Floats], Tails], lefts: Floats, rights: Floats, relative: float
) -> tuple[Floats, Floats]:
    fits = []
    for first in range(0, lefts.size, _INTERVALS_AT_ONCE):
        some = slice(first, first + _INTERVALS_AT_ONCE)
        points = nodes(lefts[some], rights[some], inverse.FRACTIONS)
        cdf, sf = tails(points.ravel())
        fits.append(inverse.fit(points, cdf.reshape(points.shape), sf.reshape(points.shape), relative))
    return np.concatenate([rows for rows, _ in fits]), np.concatenate([misses for _, misses in fits])


def _rows(tails: Callable[[Floats], Tails], edges: Floats) -> Floats:
    lefts, rights = edges[:-1], edges[1:]
    accepted = []
    tried, relative = 0, _RELATIVE_ERROR
    for round_number in range(_MOST_ROUNDS):
        tried += lefts.size
        if tried > _MOST_INTERVALS:
            break
        # Failures that multiply come from rounding in the cdf, and then only the absolute error can be met.
        if round_number >= _PATIENT_ROUNDS and lefts.size > _PATIENT_INTERVALS:
            relative = 1e100
        rows, misses = _fit(tails, lefts, rights, relative)
        failed = misses > 1.0
        accepted.append(rows[~failed])
        if not failed.any():
            table = np.concatenate(accepted)
            return table[np.argsort(table[:, inverse.LEAST])]
        # The error falls with the eighth power of the width.
        needed = np.sqrt(np.sqrt(np.sqrt(misses[failed])))
        pieces = np.where(needed < 12.0, 1.15 * needed + 1.0, 8.0).astype(np.int64)
        lefts, rights = divide(lefts[failed], rights[failed], pieces, round_number)
    raise InvalidInput(
        "This distribution is too intricate to invert to full accuracy. "
        "Simplify it, or draw a mixture by the method composition."
    )


def _uniform_at(sf: Floats) -> Floats:
    """The smallest double u with 1 − u ≤ sf."""
    u = 1.0 - sf
    return np.where(1.0 - u > sf, np.nextafter(u, 2.0), u)


class InverseTable:
    """Inverts the cdf in `tails`. What lies outside `edges`, as u = 0 and 1 do, maps to `low` or `high`.

    `edges` must hold each of the point masses in `atoms`, and the double before it.
    """

    def __init__(
        self, tails: Callable[[Floats], Tails], edges: Floats, low: float, high: float, atoms: Floats = _NONE
    ) -> None:
        cdf, sf = tails(edges)
        first = max(int(np.count_nonzero(cdf <= inverse.NEGLIGIBLE_TAIL)) - 1, 0)
        last = min(int(np.count_nonzero(sf > inverse.NEGLIGIBLE_TAIL)), edges.size - 1)
        rows = _rows(tails, edges[first : last + 1]) if first < last else np.empty((0, inverse.COLUMNS))
        ends = np.append(cdf[first], np.empty(len(rows)))
        # A lower row starts where the one before it ends; an upper row knows its own end.
        upper = rows[:, inverse.SIDE] == 1.0
        lower_ends = tails(np.ascontiguousarray(rows[~upper, inverse.MOST]))[0]
        ends[1:] = np.append(lower_ends, _uniform_at(rows[upper, inverse.START]))
        self._ends = np.append(np.maximum(np.maximum.accumulate(ends), 5e-324), 2.0)
        if atoms.size:
            most = rows[:, inverse.MOST]
            jumps = atoms.take(atoms.searchsorted(most), mode="clip") == most
            rows[jumps, inverse.LEAST] = rows[jumps, inverse.CONSTANT] = most[jumps]
            rows[jumps, inverse.CONSTANT + 1 :] = 0.0
        self._rows = np.zeros((len(rows) + 2, inverse.COLUMNS))
        self._rows[1:-1] = rows
        self._rows[0, inverse.LEAST : inverse.CONSTANT + 1] = low
        self._rows[-1, inverse.LEAST : inverse.CONSTANT + 1] = high
        self._guide = guide_for(self._ends)
        self.nbytes = self._rows.nbytes + self._ends.nbytes + self._guide.nbytes

    def __call__(self, u: Floats) -> Floats:
        inverse.look_up(u, self._guide, self._ends, self._rows)
        return u
