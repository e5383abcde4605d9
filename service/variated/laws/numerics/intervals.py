"""Dividing ranges of doubles, evenly in value or evenly in the number of doubles."""

import numpy as np

from variated.kernels import refinement
from variated.kernels.arrays import Floats, Integers, floats

_SIGN = np.int64(-(2**63))
_EVEN_ROUNDS = 5


def ordinals(x: Floats) -> Integers:
    """Each double's place in the order of all doubles, with zero at 0."""
    bits = np.ascontiguousarray(x).view(np.int64)
    return np.where(bits < 0, _SIGN - bits, bits)


def from_ordinals(places: Integers) -> Floats:
    return np.where(places < 0, _SIGN - places, places).view(np.float64)


def nodes(lefts: Floats, rights: Floats, fractions: Floats) -> Floats:
    """One row of points for each interval, with exact ends."""
    points = np.empty((lefts.size, fractions.size))
    refinement.place_nodes(floats(lefts), floats(rights), fractions, points)
    return points


def divide(lefts: Floats, rights: Floats, pieces: Integers, round_number: int) -> tuple[Floats, Floats]:
    """Cut each interval into its number of pieces, dropping any that are empty.

    What is still failing after some rounds is a pole or a jump. Cutting by ordinals on every other round
    then reaches it in bounded time, even at 1e-300.
    """
    starts, ends = np.empty((2, pieces.sum()))
    refinement.cut_evenly(lefts, rights, pieces, starts)
    if round_number >= _EVEN_ROUNDS and round_number % 2:
        owner = np.repeat(np.arange(pieces.size), pieces)
        place = np.arange(owner.size) - (np.cumsum(pieces) - pieces)[owner]
        first, final = ordinals(lefts), ordinals(rights)
        stride = final // pieces - first // pieces
        places: Integers = first[owner] + stride[owner] * place
        starts = np.where((stride > 64)[owner], from_ordinals(places), starts)
    kept = refinement.close_pieces(rights, pieces, starts, ends)
    return starts[:kept], ends[:kept]
