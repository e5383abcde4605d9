"""A user who shifts a point mass at 1 by 0.14 calls it 1.14, but the doubles add up to 1.1400000000000001."""

from collections.abc import Collection
from fractions import Fraction

import numpy as np

from variated.kernels.arrays import Floats, floats
from variated.laws.law import MOST_ATOMS, Law

Shifts = tuple[float, ...]
"""The shifts that some of a law's point masses have had, in order."""

_TYPED_DIGITS = 15
_FOUR_ROUNDINGS = 1 / 2**51


def computed_sums(law: Law, paths: Collection[Shifts], typed: Floats) -> Floats:
    """Row 0 is `typed`. Each path adds a row with the point mass that each number stands for, or itself."""
    short = [
        i for i, x in enumerate(typed.tolist()) if abs(x) < 1e300 and float(f"{x:.{_TYPED_DIGITS}g}") == x
    ]
    decimals = [Fraction(repr(x)) for x in typed[short].tolist()]
    rows = np.tile(typed, (len(paths) + 1, 1))
    for row, shifts in zip(rows[1:], paths, strict=True):
        whole_shift = Fraction(0)
        for shift in shifts:
            whole_shift += Fraction(repr(shift))
        sums = floats([float(x - whole_shift) for x in decimals])
        for shift in shifts:
            sums += shift
        row[short] = sums
    if paths:
        near = abs(rows - typed) < 1e-6 * np.maximum(abs(typed), 1.0)
        rows = np.where(near & (law.point_mass(rows.ravel()).reshape(rows.shape) > 0.0), rows, typed)
    return rows


def rounding_error(law: Law, paths: Collection[Shifts]) -> float:
    """How far a point mass may lie from the decimal that it stands for."""
    if not paths:
        return 0.0
    atoms = law.atoms(MOST_ATOMS)
    sizes = abs(law.idf(floats([0.001, 0.999])) if atoms is None else atoms)
    largest_shift = max(abs(shift) for shifts in paths for shift in shifts)
    return _FOUR_ROUNDINGS * max(map(len, paths)) * (float(sizes.max(initial=0.0)) + largest_shift)
