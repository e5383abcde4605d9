"""How far each row of a sample is from a distribution."""

from collections.abc import Callable

import numpy as np

from variated.distributions.estimation import Numbers, Sample
from variated.kernels.arrays import Floats, floats

Tails = tuple[Floats, Floats]
Cells = tuple[Tails, Tails]
"""The cdf and the survival function, at the start and at the end of each value's cell."""


def cells(tails: Callable[[Floats], Tails], sample: Sample, step: float) -> Cells:
    end = tails(sample.x + 0.5 * step)
    return tails(sample.x - 0.5 * step) if step else end, end


def kaplan_meier(sample: Sample, events: Floats | None = None) -> Floats:
    """The data's own cdf, after each value."""
    seen = sample.weights.cumsum(axis=1)
    if sample.censored is None:
        cdf: Floats = seen / sample.size
        return cdf
    at_risk = np.maximum(sample.size - seen + sample.weights, 1e-9)
    return floats(1.0 - np.cumprod(1.0 - (sample.events if events is None else events) / at_risk, axis=1))


def gaps(sample: Sample, cdf_before: Floats, cdf: Floats) -> tuple[Floats, Floats]:
    """The data's cdf less the distribution's, before and after each value."""
    own = kaplan_meier(sample)
    after = own - cdf
    before = np.concatenate([np.zeros((len(own), 1)), own[:, :-1]], axis=1) - cdf_before
    return np.where(sample.events > 0.0, before, after), after


def largest_gap(sample: Sample, cdf_before: Floats, cdf: Floats) -> float:
    return float(np.abs(gaps(sample, cdf_before, cdf)).max())


def anderson_darling(sample: Sample, cdf: Floats, sf: Floats) -> Floats:
    ranks = 2.0 * sample.weights.cumsum(axis=1) - sample.weights
    statistic: Floats = -sample.size - sample.mean(
        ranks * np.log(cdf) + (2.0 * sample.size - ranks) * np.log(sf)
    )
    return statistic[:, 0]


def misfit(sample: Sample, start: Tails, end: Tails) -> Floats:
    """Anderson and Darling's, with tied values spread evenly over their cell.

    Rounding then adds nothing to it, however large the sample. For censored data it is Cramér and von
    Mises's, on the Kaplan–Meier estimate.
    """
    if sample.censored is not None:
        before, after = gaps(sample, start[0], end[0])
        squares: Floats = 0.5 * (sample.weights * (before * before + after * after)).sum(axis=1)
        return squares
    tails: Numbers = end
    if start is not end:
        counts, shape = sample.weights.astype(np.intp).ravel(), (len(sample.x), -1)
        owner = np.repeat(np.arange(counts.size), counts)
        within = (np.arange(owner.size) + 0.5 - (counts.cumsum() - counts)[owner]) / counts[owner]
        tails = [
            (first.ravel()[owner] * (1.0 - within) + last.ravel()[owner] * within).reshape(shape)
            for first, last in zip(start, end, strict=True)
        ]
        sample = Sample(tails[0], np.ones(tails[0].shape))
    # A family that ends at the least or the greatest value gives it a tail of 0, in every resample too.
    return anderson_darling(sample, *(np.maximum(tail, 1e-12) for tail in tails))
