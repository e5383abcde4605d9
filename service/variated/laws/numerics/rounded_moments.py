"""The mean and variance of a rounded variable. No variate depends on this."""

from typing import TYPE_CHECKING

import numpy as np

from variated.kernels.arrays import Floats, floats
from variated.laws.law import MOST_ATOMS, Moments
from variated.laws.mixture import Mixture, mixed_moments

if TYPE_CHECKING:
    from variated.laws.rounded import Cells

_MOST_SUMMED = 2**19
_REACH = 2**15
_LONGEST_PERIOD = 2**20


def cell_moments(cells: "Cells") -> Moments:
    """A sum over cells that are few or where the density may change quickly, and Sheppard's elsewhere."""
    base = cells.base
    if isinstance(base, Mixture):
        means, variances = floats([cells.of(law).raw_moments() for law in base.components]).T
        return mixed_moments(base.weights, means, variances)
    if base.discrete and (outcomes := base.outcomes(_MOST_SUMMED)) is not None:
        return mixed_moments(outcomes[1], cells.number(floats(outcomes[0])), np.zeros(outcomes[0].size))
    groups, done = [], cells.low - 1.0
    for first, last in _summed_ranges(cells):
        first = max(first, done + 1.0)
        if first <= last:
            groups += [*_sheppard_moments(cells, done + 1.0, first - 1.0), _summed(cells, first, last)]
            done = last
    masses, means, variances = np.concatenate(
        groups + _sheppard_moments(cells, done + 1.0, cells.high), axis=1
    )
    origin = means[masses.argmax()]
    mean = np.sum(masses * (means - origin))
    return float(origin + mean), float(np.sum(masses * (variances + np.square(means - origin - mean))))


def _summed_ranges(cells: "Cells") -> list[tuple[float, float]]:
    low, median, high = cells.number(cells.base.idf(floats([1e-16, 0.5, 1 - 1e-16]))).tolist()
    centres = [centre for centre in (cells.low, median, cells.high) if abs(centre) < 2**52]
    if high - low < _MOST_SUMMED and abs(median) < 2**52:
        return [(max(low - 8.0, cells.low), min(high + 8.0, cells.high))]
    return [(max(centre - _REACH, cells.low), min(centre + _REACH, cells.high)) for centre in centres]


def _masses(cells: "Cells", ends: Floats) -> Floats:
    cdf, sf = cells.tails(ends)
    return np.where(cdf[1:] < 0.5, np.diff(cdf), -np.diff(sf))


def _summed(cells: "Cells", first: float, last: float) -> Floats:
    """Like `_sheppard_moments`'s, its rows are masses, means and variances."""
    k = np.arange(first - 1.0, last + 1.0)
    return np.stack([_masses(cells, k), k[1:], np.zeros(k.size - 1)])


def _sheppard_moments(cells: "Cells", first: float, last: float) -> list[Floats]:
    """Across many cells the rounding error is independent of the value, except at point masses."""
    if first > last or not (mass := _masses(cells, floats([first - 1.0, last]))[0]) > 0.0:
        return []
    if (part := cells.base_between(first, last)) is None:
        return []
    rounding = cells.rounding
    step, bias, spread = rounding.step, rounding.lean - 0.5, 1 / 12
    if part.law.integer and rounding.numerator <= _LONGEST_PERIOD:
        period = np.arange(rounding.numerator)
        errors = rounding.number(period.copy()) - period / step
        bias, spread = float(errors.mean()), float(errors.var())
    mean, variance = part.law.raw_moments()
    groups = [floats([[mass], [mean / step + bias], [variance / step / step + spread]])]
    if part.law.has_masses and (atoms := part.law.atoms(MOST_ATOMS)) is not None:
        masses, none = mass * part.law.point_mass(atoms), np.zeros(atoms.size)
        groups.append(np.stack([-masses, atoms / step + bias, none + spread]))
        groups.append(np.stack([masses, cells.number(floats(atoms)), none]))
    return groups
