"""Matches every candidate to the percentiles, and reports."""

import math
from typing import Any

from variated.fitting.families import Family, catalogue, shifted
from variated.fitting.likelihood import NoFit
from variated.fitting.quantiles.matching import match
from variated.fitting.quantiles.request import Percentiles, QuantileFitRequest
from variated.fitting.recommendation import negative_share
from variated.laws.law import quietly
from variated.limits import DEFAULT_LIMITS, Limits
from variated.methods.draw import Cancelled, never, stop_if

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
            report, law, free = match(family, given)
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
