"""Fits every candidate to the observations, and reports."""

import functools
import math
from collections import Counter
from typing import Any

from variated.distributions import parse_distribution
from variated.errors import InvalidInput
from variated.fitting.candidates import Contest
from variated.fitting.fits import Fit
from variated.fitting.observations import Observations
from variated.fitting.order import examine_order
from variated.fitting.plot import Plot
from variated.fitting.recommendation import TESTED, recommend
from variated.fitting.request import FitRequest
from variated.fitting.resampling import p_value
from variated.fitting.warnings import about_data
from variated.laws.law import quietly
from variated.limits import DEFAULT_LIMITS, Limits
from variated.methods.draw import Cancelled, never, stop_if

_PLOTTED = 5


@quietly
def fit(request: FitRequest, limits: Limits = DEFAULT_LIMITS, cancelled: Cancelled = never) -> dict[str, Any]:
    """The response of /v1/fit, ready for JSON."""
    if request.labels:
        return _fit_labels(request.labels, request.candidates or [], limits)
    data = Observations(request)
    contest = Contest(request, data, cancelled)
    fits, plot, reports = contest.fits, Plot(data), []

    @functools.cache
    def test(found: Fit) -> float | None:
        return p_value(found, request.resamples, request.seed, cancelled) if request.resamples else None

    for place, found in enumerate(fits):
        stop_if(cancelled)
        reports.append(_present(found.report() | {"p_value": test(found) if place < TESTED else None}))
    # Too few resamples could reject nothing.
    choice = recommend(fits, data, test if request.resamples >= 99 else lambda found: None)
    order = examine_order(data.in_order)
    for place, found in enumerate(fits):
        if place < _PLOTTED or place == choice.place:
            reports[place] |= plot.of_fit(found)
    kind = "counts" if data.counts else "measurements"
    return _present(
        {
            "count": data.count,
            "kind": kind,
            "whole_numbers": kind if data.whole else None,
            "resolution": None if data.counts else data.step or None,
            "zeros": max((found.target.zeros for found in fits), default=0) or None,
            "censored": data.censored or None,
            "mean": None if data.censored else data.sample.mean().item(),
            "sd": None if data.censored else data.sample.sd().item(),
            "autocorrelation": order.autocorrelation,
            "recommended": choice.distribution,
            "recommended_fit": choice.place,
            "warnings": about_data(request, data, fits) + order.warnings + choice.warnings,
            "fits": reports,
            "skipped": contest.skipped,
            "plot": plot.of_data(),
        }
    )


def _present(fields: dict[str, Any]) -> dict[str, Any]:
    return {name: value for name, value in fields.items() if value is not None}


def _fit_labels(labels: list[str], candidates: list[str], limits: Limits) -> dict[str, Any]:
    counts, size = Counter(labels), len(labels)
    try:
        table = {"name": "categorical", "labels": list(counts), "weights": list(counts.values())}
        distribution = parse_distribution(table, limits).to_json()
    except InvalidInput as error:
        raise InvalidInput(
            f"These labels cannot be a categorical distribution. {error.detail}", "/labels"
        ) from None
    log_likelihood, free = sum(count * math.log(count / size) for count in counts.values()), len(counts) - 1
    only = {
        "name": "categorical",
        "title": "categorical",
        "distribution": distribution,
        "parameter_count": free,
        "log_likelihood": log_likelihood,
        "aic": 2.0 * (free - log_likelihood),
        "bic": free * math.log(size) - 2.0 * log_likelihood,
    }
    others = [name for name in dict.fromkeys(candidates) if name != "categorical"]
    return {
        "count": size,
        "kind": "labels",
        "recommended": distribution,
        "recommended_fit": 0,
        "warnings": _about_labels(counts),
        "fits": [only],
        "skipped": [{"name": name, "reason": "It takes numbers, not labels."} for name in others],
    }


def _about_labels(counts: Counter[str]) -> list[str]:
    warnings = []
    spellings: dict[str, str] = {}
    for label in counts:
        if (first := spellings.setdefault("".join(label.casefold().split()), label)) != label:
            warnings.append(
                f'The labels "{first[:40]}" and "{label[:40]}" differ only in letter case or spaces, and '
                "were kept apart. If they mean the same, spell them alike."
            )
            break
    if (once := sum(count == 1 for count in counts.values())) > max(0.05 * counts.total(), 1):
        warnings.append(
            f"{once:,} labels were seen only once, so there are probably others that were not seen at all. "
            "The distribution never gives those."
        )
    return warnings
