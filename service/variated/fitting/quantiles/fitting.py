"""Matches every candidate to the percentiles, and reports."""

import math
from typing import Any

from variated.fitting.families import Family, catalogue, shifted
from variated.fitting.fits import mean_and_sd
from variated.fitting.likelihood import NoFit
from variated.fitting.quantiles.matching import Match
from variated.fitting.quantiles.request import Percentiles, QuantileFitRequest
from variated.fitting.recommendation import negative_share
from variated.laws.law import quietly
from variated.limits import DEFAULT_LIMITS, Limits
from variated.methods.draw import Cancelled, never, stop_if

_EXACT = 1e-7
_POLISHED = 8


@quietly
def fit_quantiles(
    request: QuantileFitRequest, limits: Limits = DEFAULT_LIMITS, cancelled: Cancelled = never
) -> dict[str, Any]:
    """The response of /v1/fit/quantiles, ready for JSON."""
    given = Percentiles(request)
    matches, skipped = [], []
    for name, family in _candidates(request, given):
        stop_if(cancelled)
        try:
            if family is None:
                raise NoFit("Percentiles are fitted by single continuous distributions, and this is not one.")
            matches.append(Match(family, given))
        except NoFit as reason:
            skipped.append({"name": name, "reason": str(reason)})
    exact = _EXACT * given.span
    for match in sorted(matches, key=lambda match: match.error)[:_POLISHED]:
        stop_if(cancelled)
        if match.error > exact:
            match.polish()

    def negative(match: Match) -> float:
        return negative_share(match.law) if given.values[0] > 0.0 and given.low == -math.inf else 0.0

    def rank(match: Match) -> tuple[float, ...]:
        # The families that are tried in mixtures are the best known.
        known = catalogue()[match.family.name].estimator.mixes
        oddities = negative(match) > 0.0, match.law.moments()[1] is None, not known
        return max(match.error, exact), match.free, *oddities

    matches.sort(key=rank)
    warnings = []
    if sum(match.error <= exact for match in matches) > 1:
        warnings.append(
            "Several distributions match exactly, and they differ beyond the percentiles given. Compare "
            "their means, or add a percentile further out, or min and max."
        )
    if matches and matches[0].error > 0.05 * given.span:
        warnings.append(f"No distribution is close: the best is off by {matches[0].error:.3g}.")
    if matches and (share := negative(matches[0])) > 1e-9:
        warnings.append(
            f"The first fit gives a negative value with probability {share:.2g}. "
            "If there can be none, set min to 0."
        )
    return {"fits": [_report(match) for match in matches], "skipped": skipped, "warnings": warnings}


def _report(match: Match) -> dict[str, Any]:
    named = {"name": match.family.name, "title": match.family.title, "distribution": match.distribution}
    return named | {"max_error": match.error} | mean_and_sd(match.law)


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
