"""From a few percentiles, such as an expert gives, to a distribution."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np
import scipy

from variated.distributions import Law
from variated.distributions.estimation import Curve, Kind, Support
from variated.errors import InvalidInput
from variated.fitting.families import Family, catalogue, shifted
from variated.fitting.fits import drawable, mean_and_sd
from variated.fitting.likelihood import Coordinates, NoFit, curve_of, start_of
from variated.fitting.percentiles import Percentiles, QuantileFitRequest
from variated.fitting.recommendation import negative_share
from variated.kernels.arrays import Floats, floats
from variated.laws.law import quietly
from variated.limits import DEFAULT_LIMITS, Limits
from variated.methods.draw import Cancelled, never, stop_if

_MOST_TRIALS = 40
_EXACT = 1e-7


@quietly
def fit_quantiles(
    request: QuantileFitRequest, limits: Limits = DEFAULT_LIMITS, cancelled: Cancelled = never
) -> dict[str, Any]:
    """The response of /v1/fit/quantiles, ready for JSON."""
    given = Percentiles(request)
    ranked, skipped = [], []
    for name, family in _candidates(request, given):
        stop_if(cancelled)
        try:
            if family is None:
                raise NoFit("Percentiles are fitted by single continuous distributions, and this is not one.")
            report, law, free = _fit(family, given)
        except NoFit as reason:
            skipped.append({"name": name, "reason": str(reason)})
            continue
        # Of fits that are exact, the simplest leads, and one that keeps positive values positive.
        negative = negative_share(law) if given.values[0] > 0.0 and given.low == -math.inf else 0.0
        ranked.append(
            ((max(report["max_error"] / given.span, _EXACT), free, negative > 0.0), report, negative)
        )
    ranked.sort(key=lambda entry: entry[0])
    fits = [report for _, report, _ in ranked]
    warnings = []
    if sum(rank[0] == _EXACT for rank, _, _ in ranked) > 1:
        warnings.append(
            "Several distributions match exactly, and they differ beyond the percentiles given. Compare "
            "their means, or add a percentile further out, or min and max."
        )
    if fits and fits[0]["max_error"] > 0.05 * given.span:
        warnings.append(f"No distribution is close: the best is off by {fits[0]['max_error']:.3g}.")
    if fits and ranked[0][2] > 1e-9:
        warnings.append(
            f"The first fit gives a negative value with probability {ranked[0][2]:.2g}. "
            "If there can be none, set min to 0."
        )
    return {"fits": fits, "skipped": skipped, "warnings": warnings}


def _candidates(request: QuantileFitRequest, given: Percentiles) -> list[tuple[str, Family | None]]:
    continuous = {
        name: family for name, family in catalogue().items() if not family.estimator.support.discrete
    }
    del continuous["deterministic"]
    if request.candidates:
        return [(name, continuous.get(name)) for name in dict.fromkeys(request.candidates)]
    families = [family.suited_to(given.sample, named=False) for family in continuous.values()]
    families = [family for family in families if family.estimator.suits(given.sample)]
    if given.low == -math.inf:
        families += [shifted(family) for family in families if family.estimator.shifts]
    return [(family.title, family) for family in families]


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


def _fit(family: Family, given: Percentiles) -> tuple[dict[str, Any], Law, int]:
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
    point = _least_squares(lambda points: misses(points, [row]), free)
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
