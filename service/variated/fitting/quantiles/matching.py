"""Brings one family as close as it can come to the percentiles."""

import math
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
import scipy

from variated.distributions import Law
from variated.distributions.estimation import Curve, Kind, Support
from variated.errors import InvalidInput
from variated.fitting.families import Family, shifted
from variated.fitting.fits import drawable, mean_and_sd
from variated.fitting.likelihood import Coordinates, NoFit, curve_of, start_of
from variated.fitting.quantiles.request import Percentiles
from variated.kernels.arrays import Floats, floats

_MOST_TRIALS = 40


def _bounded(family: Family, given: Percentiles) -> tuple[Family, dict[str, float]]:
    """The family with the ends and the mode built in where it can be, and the truncation for the rest."""
    if family.estimator.otherwise and (given.low, given.high) not in ((0.0, 1.0), (-math.inf, math.inf)):
        family = family._replace(estimator=family.estimator.otherwise)
    family = family.suited_to(given.sample)
    estimator = family.estimator
    ends = {"min": given.low, "max": given.high, "mode": given.mode}
    fixed = {name: end for name, end in ends.items() if name in estimator.kinds and math.isfinite(end)}
    starts_at_zero = estimator.support is Support.POSITIVE and Kind.BELOW not in estimator.kinds.values()
    if starts_at_zero and given.low not in (0.0, -math.inf):
        estimator, fixed = shifted(family, at=given.low).estimator, {"shift": given.low}
    if not estimator.support.holds(given.sample):
        raise NoFit(f"It takes {estimator.support.words}.")
    cuts = {}
    if given.low > estimator.support.low and not fixed.keys() & {"min", "shift"}:
        cuts["lower"] = given.low
    if given.high < estimator.support.high and "max" not in fixed:
        cuts["upper"] = given.high
    return family._replace(estimator=estimator.fixing(fixed)), cuts


def match(family: Family, given: Percentiles) -> tuple[dict[str, Any], Law, int]:
    """Its entry in the response, its law, and how many parameters were free."""
    family, cuts = _bounded(family, given)
    start = start_of(family.estimator, given.sample)
    coordinates = Coordinates(family.estimator, start, given.sample)
    free, conditions = (
        len(coordinates.free),
        given.values.size + (math.isfinite(given.mode) and "mode" not in start),
    )
    if free > conditions:
        raise NoFit(f"Its {free} free parameters need at least {free} percentiles.")

    def misses(points: Floats, rows: Any) -> Floats:
        curve = curve_of(family.estimator, coordinates.parameters(points, rows))
        found = _misses(curve, cuts, given)[:, : given.values.size + ("mode" not in start)]
        return np.nan_to_num(found, nan=1e3, posinf=1e3, neginf=-1e3)

    row = int(np.square(misses(np.zeros((len(coordinates.sizes), free)), slice(None))).sum(axis=1).argmin())
    point = _least_squares(partial(misses, rows=[row]), free)
    parameters = {name: value.item() for name, value in coordinates.parameters(point[None], [row]).items()}
    try:
        distribution = family.distribution(parameters) | cuts
        law = drawable(distribution)
    except InvalidInput:
        raise NoFit("Its closest parameters are too extreme to draw from.") from None
    error = float(abs(law.quantile(given.levels) - given.values).max())
    if math.isfinite(given.mode):
        error = max(error, abs((distribution["mode"] if "mode" in distribution else _mode(law)) - given.mode))
    if not math.isfinite(error):
        raise NoFit("Its closest parameters are too extreme to compute with.")
    report = {"name": family.name, "title": family.title, "distribution": distribution, "max_error": error}
    return report | mean_and_sd(law), law, free


def _least_squares(misses: Callable[[Floats], Floats], free: int) -> Floats:
    """`misses` takes a row for each point."""
    from scipy.optimize import least_squares  # Slow to import.

    def slopes(point: Floats) -> Floats:
        up, down = np.split(misses(point + 1e-7 * np.vstack([np.eye(free), -np.eye(free)])), 2)
        return (up - down).T / 2e-7

    if not free:
        return np.zeros(0)
    found = least_squares(
        lambda point: misses(point[None])[0],
        np.zeros(free),
        slopes,
        xtol=1e-12,
        gtol=1e-13,
        max_nfev=_MOST_TRIALS,
    )
    return found.x


def _misses(curve: Curve, cuts: dict[str, float], given: Percentiles) -> Floats:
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


def _mode(law: Law) -> float:
    points = law.quantile(np.linspace(1e-9, 1.0 - 1e-9, 101))
    for _ in range(4):
        best = int(law.logpdf(points).argmax())
        points = np.linspace(points[max(best - 1, 0)], points[min(best + 1, 100)], 101)
    return float(points[50])
