"""What the order of the observations says: that they were sorted, drift, or depend on one another."""

import math
from typing import NamedTuple

import numpy as np

from variated.kernels.arrays import Floats

# Standard errors. Independent data get one of the two warnings about once in a hundred times.
_SIGNIFICANT = 2.8
_WORTH_SAYING = 0.05
_FEWEST = 8


class Order(NamedTuple):
    warnings: list[str]
    autocorrelation: float | None = None


def _ranks(x: Floats) -> Floats:
    """Tied values share the middle rank."""
    _, which, counts = np.unique(x, return_inverse=True, return_counts=True)
    ranks: Floats = (counts.cumsum() - 0.5 * counts)[which]
    return ranks


def _correlation(x: Floats, y: Floats) -> float:
    x, y = x - x.mean(), y - y.mean()
    size = math.sqrt((x * x).sum() * (y * y).sum())
    return float((x * y).sum() / size) if size else 0.0


def examine_order(x: Floats) -> Order:
    moves = np.diff(x)
    rises, falls = int((moves > 0.0).sum()), int((moves < 0.0).sum())
    if x.size < _FEWEST or not rises + falls:
        return Order([])
    if not (rises and falls) or 20 * min(rises, falls) <= rises + falls:
        how = "sorted within groups" if rises and falls else "sorted"
        advice = " If they are the times of events, fit them as arrivals." * (rises > max(falls, x.size / 2))
        return Order(
            [f"The data are {how}, so their order cannot show whether they are independent.{advice}"]
        )

    ranks, places = _ranks(x), np.arange(float(x.size))
    drift = _correlation(ranks, places)
    steady = ranks - drift * ranks.std() / places.std() * places
    # A trend alone makes neighbours alike, and dependence alone makes a series wander.
    memory = _correlation(steady[:-1], steady[1:])
    wander = math.sqrt((1.0 + memory) / max(1.0 - memory, 1e-9)) if memory > 0.0 else 1.0
    least = max(_SIGNIFICANT / math.sqrt(x.size), _WORTH_SAYING)
    warnings = []
    if abs(drift) > least * wander * math.sqrt(max(1.0 - drift * drift, 0.25)):
        warnings.append(
            f"The data have a trend: they {'rise' if drift > 0.0 else 'fall'} over time (rank correlation "
            f"{drift:.2f} with their order). One distribution hides that. Fit each steady period on its own."
        )
    # A trend is never quite straight in ranks, and what is left of it looks like dependence.
    if abs(memory) <= least * (1.5 if warnings else 1.0) or min(rises, falls) < 3:
        return Order(warnings)
    lag_one = min(max(round(_correlation(_ranks(x[:-1]), _ranks(x[1:])), 3), -0.999), 0.999)
    warnings.append(
        f"The data are not independent: each value is correlated with the one before (autocorrelation). "
        f"Independent draws would lose that, and the p-values do not allow for it. To keep it, draw them as "
        f'a column with "autocorrelation": {lag_one}, in a trace or a study.'
    )
    return Order(warnings, lag_one)
