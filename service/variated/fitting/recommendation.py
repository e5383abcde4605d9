"""The one distribution to use."""

import math
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from variated.distributions import Law
from variated.fitting.distances import kaplan_meier
from variated.fitting.fits import Fit
from variated.fitting.observations import Observations
from variated.kernels.arrays import floats
from variated.laws.law import EXTREME_UNIFORMS

TESTED = 3
"""How many of the leading fits get a p-value."""
_REJECTED = 0.01
_SMALL_ERROR = 0.02
_NEGLIGIBLE = 0.005
_MOST_ENTRIES = 10_000


class Recommendation(NamedTuple):
    distribution: dict[str, Any]
    place: int | None
    warnings: list[str]


def negative_share(law: Law) -> float:
    return float(law.below(floats(0.0))[0])


def recommend(fits: list[Fit], data: Observations, test: Callable[[Fit], float | None]) -> Recommendation:
    """The first fit that is close, and keeps positive data positive. `test` gives a fit's p-value."""
    if data.distinct.size == 1 and not data.censored:
        place = next((at for at, fit in enumerate(fits) if fit.family.name == "deterministic"), None)
        return Recommendation({"name": "deterministic", "value": float(data.distinct[0])}, place, [])
    places = [at for at, fit in enumerate(fits) if not data.positive or negative_share(fit.law) < _NEGLIGIBLE]
    # Chance alone seldom leaves a fitted distribution further off than this.
    chance = 1.1 / math.sqrt(data.count - data.censored)
    near = [at for at in places if fits[at].error <= max(1.5 * chance, _SMALL_ERROR)]
    for place in near[:TESTED]:
        fit, p = fits[place], test(fits[place])
        if fit.error <= max(chance, _SMALL_ERROR) if p is None else p > _REJECTED:
            return _chosen(fits, place, data, [])
        if fit.error <= _SMALL_ERROR:
            note = (
                f"The test rejects {fit.family.title}, as it would almost any distribution with this much "
                f"data. But its cumulative probabilities are within {fit.error:.2g} of the data's, which is "
                "close enough for most uses."
            )
            return _chosen(fits, place, data, [note])
    if data.censored and places and kaplan_meier(data.sample)[0, -1] < 1.0 - _SMALL_ERROR:
        note = (
            f"No distribution is close to the data. The best, {fits[places[0]].family.title}, is recommended "
            "only because a table would lack the values beyond the greatest one seen."
        )
        return _chosen(fits, places[0], data, [note])
    table = _table(data)
    note = f"No fit is close to the data, so their own table ({table['name']}) is recommended."
    if places:
        error = fits[places[0]].error
        note += f" The best, {fits[places[0]].family.title}, is off by up to {error:.2g} in probability."
    elif fits:
        note = (
            f"Every fit would give negative values, so the data's own table ({table['name']}) is recommended."
        )
    note += " It never gives a value beyond those observed."
    if data.censored:
        note += " It allows for the censored ones by the Kaplan–Meier estimate."
    return Recommendation(table, None, [note])


def _chosen(fits: list[Fit], place: int, data: Observations, warnings: list[str]) -> Recommendation:
    fit = fits[place]
    distribution, title = fit.distribution, fit.family.title
    if data.positive and (share := negative_share(fits[0].law)) >= _NEGLIGIBLE:
        warnings.append(
            f"The first fit, {fits[0].family.title}, is not recommended: "
            f"{share:.1%} of its values are negative."
        )
    cut = negative_share(fit.law) if data.positive else 0.0
    if cut >= EXTREME_UNIFORMS[0]:
        distribution = distribution | {"lower": 0.0}
    if cut > 1e-6:
        warnings.append(
            f"The recommended {title} is truncated at 0, so that it never gives a negative value."
        )
    yes_or_no = fit.law.discrete and fit.law.high == 1.0
    if fit.law.high < data.distinct[-1] + data.sample.sd().item() and not yes_or_no:
        warnings.append(
            f"The recommended {title} never gives a value above {fit.law.high:.6g}. If larger ones can "
            "happen, prefer a fit with a tail."
        )
    mean, variance = fit.law.moments()
    if variance is None:
        warnings.append(
            f"The recommended {title} has so heavy a tail that it has no "
            f"{'mean' if mean is None else 'variance'}, and a model's averages may never settle. "
            "If the values have a limit, give it as upper."
        )
    return Recommendation(distribution, place, warnings)


def _table(data: Observations) -> dict[str, Any]:
    cdf = np.append(kaplan_meier(data.sample)[0, :-1], 1.0)
    # With no censoring, these are just the data in order.
    ordered = data.sample.x[0, cdf.searchsorted((np.arange(data.count) + 0.5) / data.count)]
    if data.counts and data.distinct.size <= _MOST_ENTRIES:
        values, counts = np.unique(ordered, return_counts=True)
        return {"name": "discrete", "values": values.tolist(), "weights": counts.tolist()}
    if ordered.size > _MOST_ENTRIES:
        # The means of equal blocks keep the weight of a long tail, which evenly spaced quantiles would not.
        firsts = np.arange(_MOST_ENTRIES) * ordered.size // _MOST_ENTRIES
        ordered = np.add.reduceat(ordered, firsts) / np.diff(firsts, append=ordered.size)
    return {"name": "empirical", "data": ordered.tolist()} | ({"round": "nearest"} if data.counts else {})
