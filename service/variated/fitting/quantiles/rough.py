"""A first match by least squares, which needs only an estimator's formulas."""

import math
from collections.abc import Callable

import numpy as np
import scipy

from variated.distributions.estimation import Curve
from variated.fitting.quantiles.request import Percentiles
from variated.kernels.arrays import Floats, floats

_MOST_TRIALS = 40


def least_squares(misses: Callable[[Floats], Floats], free: int) -> Floats:
    """`misses` takes a row for each point."""
    from scipy import optimize  # Slow to import.

    def at(point: Floats) -> Floats:
        return misses(point[None]).ravel()

    def slopes(point: Floats) -> Floats:
        up, down = np.split(misses(point + 1e-7 * np.vstack([np.eye(free), -np.eye(free)])), 2)
        return (up - down).T / 2e-7

    if not free:
        return np.zeros(0)
    found = optimize.least_squares(
        at,
        np.zeros(free),
        slopes,
        x_scale=0.2,
        xtol=1e-12,
        gtol=1e-13,
        max_nfev=_MOST_TRIALS,
    )
    return found.x


def misses_by_cdf(curve: Curve, cuts: dict[str, float], given: Percentiles) -> Floats:
    """Nearly the errors in the values, as shares of their span, found without inverting the cdf."""
    low, high = cuts.get("lower", given.values[0]), cuts.get("upper", given.values[0])
    cdf, sf = curve.tails(floats([*given.values, low, high])[None])
    under, over = cdf[:, -2:-1] * ("lower" in cuts), sf[:, -1:] * ("upper" in cuts)
    cdf, sf = cdf[:, :-2] - under, sf[:, :-2] - over
    depth = scipy.special.ndtri(np.maximum(np.minimum(cdf, sf) / (cdf + sf), 1e-300))
    misses: Floats = (np.where(cdf < sf, depth, -depth) - given.scores) * given.slopes
    if not math.isfinite(given.mode):
        return misses
    nudge = 1e-5 * given.span
    near = curve.logpdf(
        np.clip(floats([given.mode - nudge, given.mode + nudge]), given.low + nudge, given.high - nudge)[None]
    )
    # Near its peak a log-density falls away as a normal's does, so its slope gives the distance.
    slope = np.diff(near) / (2.0 * nudge)
    return np.hstack([misses, np.arcsinh(slope * given.span * np.square(given.slopes.mean()))])
