"""Pearson's chi-square test, on cells of about equal probability."""

from typing import Any

import numpy as np

from variated.distributions import Law
from variated.kernels.arrays import Floats, Integers

_LEAST_EXPECTED = 5
_MOST_CELLS = 200


class ChiSquareTest:
    """Its cells are its own, so the verdict does not depend on how the histogram is drawn."""

    def __init__(self, law: Law, count: int) -> None:
        cells = int(min(max(2 * count**0.4, 20), count / (_LEAST_EXPECTED + 1), _MOST_CELLS))
        levels = np.arange(1, max(cells, 1)) / max(cells, 1)
        points = law.idf(levels)
        atoms = points if law.discrete else points[law.point_mass(points) > 0.0]
        # Where doubles are too coarse to hold a quantile, rounding would pass for misfit.
        steps = law.cdf(np.nextafter(points, np.inf)) - law.below(points)
        points = points[np.isfinite(points) & (steps * count < 0.01)]
        # A cut on either side gives a point mass its own cell.
        points = np.unique(np.concatenate([points, atoms, np.nextafter(atoms, -np.inf)]))
        cuts, totals = [], [0.0]
        for point, total in zip(points.tolist(), (law.cdf(points) * count).tolist(), strict=True):
            if min(total - totals[-1], count - total) >= _LEAST_EXPECTED:
                cuts.append(point)
                totals.append(total)
        self._cuts, self._expected = np.array(cuts), np.diff([*totals, count])
        self._at_or_below: Integers = np.zeros(len(cuts) + 2, dtype=np.int64)

    def add(self, rising: Floats) -> None:
        self._at_or_below[1:-1] += rising.searchsorted(self._cuts, "right")
        self._at_or_below[-1] += rising.size

    def verdict(self) -> dict[str, Any] | None:
        """None if the sample is too small, or the law too narrow, for two cells."""
        from scipy.special import chdtrc  # Slow to import, and only summaries need it.

        if not self._cuts.size:
            return None
        statistic = float((np.square(np.diff(self._at_or_below) - self._expected) / self._expected).sum())
        df = self._cuts.size
        return {
            "test": "chi_square",
            "statistic": statistic,
            "df": df,
            "p_value": float(chdtrc(df, statistic)),
        }
