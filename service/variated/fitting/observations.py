"""A request's data, and what is assumed about them."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from variated.distributions.estimation import Numbers, Sample, Support
from variated.fields import MAX_SAFE_INTEGER, require
from variated.fitting.families import catalogue
from variated.fitting.request import FitRequest
from variated.fitting.rounding import resolution_of
from variated.kernels.arrays import Floats, floats

_MOST_POINTS = 1500


def tallied(x: Floats, censored: Numbers = None) -> Sample:
    """Sorts each row and merges its ties. Rows that come out short are padded with weights of 0."""
    if censored is None:
        x = np.sort(x, axis=1)
    else:
        order = np.lexsort((censored, x))
        x, censored = np.take_along_axis(x, order, 1), np.take_along_axis(censored, order, 1)
    fresh = np.ones(x.shape, bool)
    fresh[:, 1:] = x[:, 1:] != x[:, :-1]
    if censored is not None:
        fresh[:, 1:] |= censored[:, 1:] != censored[:, :-1]
    if fresh.all():
        return Sample(x, np.ones(x.shape), censored)
    places = fresh.cumsum(axis=1) - 1
    rows, width = np.arange(len(x))[:, None], int(places.max()) + 1

    def merged(values: Numbers) -> Numbers:
        result = np.repeat(values[:, -1:], width, axis=1)
        result[rows, places] = values
        return result

    weights = np.bincount((rows * width + places).ravel(), minlength=len(x) * width).reshape(-1, width)
    return Sample(merged(x), weights.astype(float), None if censored is None else merged(censored))


def condensed(sample: Sample) -> Sample:
    """Few enough weighted points to search on, with nearly the same likelihood under any smooth density."""
    if sample.x.size <= _MOST_POINTS:
        return sample
    x, weights = sample.x[0], sample.weights[0]
    if sample.censored is None:
        x, weights = _quadrature(x, weights)
        return Sample(x[None], weights[None])
    flags = sample.censored[0]
    parts = [_quadrature(x[flags == flag], weights[flags == flag]) for flag in (False, True)]
    x, weights = np.concatenate(parts, axis=1)
    order = np.argsort(x, kind="stable")[None]
    return Sample(x[order], weights[order], order >= parts[0][0].size)


def _quadrature(x: Floats, weights: Floats) -> tuple[Floats, Floats]:
    """Gauss's two points for each bin, which keep its first three moments. Bins narrow towards the tails."""
    if x.size <= _MOST_POINTS // 2:
        return x, weights
    reach = math.log(x.size)
    shares = np.append(np.linspace(0, 1, 160), 1.0 / (1.0 + np.exp(np.linspace(-reach, reach, 160))))
    widest_gaps = np.argpartition(np.diff(x), -32)[-32:] + 1
    firsts = np.unique(np.concatenate([(shares * (x.size - 1)).astype(int), widest_gaps, [1]]))
    sizes, lasts = np.diff(firsts, append=x.size), np.append(firsts[1:], x.size) - 1
    totals, widths = np.add.reduceat(weights, firsts), np.where(sizes > 1, x[lasts] - x[firsts], 1.0)

    def moment(values: Floats) -> Floats:
        return np.add.reduceat(weights * values, firsts) / totals

    within = (x - np.repeat(x[firsts], sizes)) / np.repeat(widths, sizes)
    mean = moment(within)
    within -= np.repeat(mean, sizes)
    variance = moment(within * within)
    lean = 0.5 * moment(within * within * within) / np.maximum(variance, 1e-300)
    apart = np.sqrt(variance + lean * lean)
    tilt = lean / np.maximum(apart, 1e-300)
    points = x[firsts] + widths * np.clip([mean + lean - apart, mean + lean + apart], 0.0, 1.0)
    return points.T.ravel(), (0.5 * totals * np.array([1.0 + tilt, 1.0 - tilt])).T.ravel()


@dataclass(frozen=True)
class Target:
    """What one family is fitted to: the values, less any `zeros` that get a point mass of their own."""

    sample: Sample
    step: float
    count: int
    zeros: int = 0

    @cached_property
    def condensed(self) -> Sample:
        return condensed(self.sample)

    @property
    def log_likelihood_of_zeros(self) -> float:
        """Of which values are 0 and which are not."""
        parts = self.zeros, self.count - self.zeros
        return sum(part * math.log(part / self.count) for part in parts if part)


class Observations:
    def __init__(self, request: FitRequest) -> None:
        self.in_order = floats(request.data or []) + 0.0
        self.count = self.in_order.size
        flags = np.array(request.censored, bool) if request.censored and any(request.censored) else None
        self.censored = 0 if flags is None else int(flags.sum())
        self.sample = tallied(self.in_order[None], None if flags is None else flags[None])
        self.distinct = np.unique(self.sample.x)
        self.positive = bool(self.distinct[0] >= 0.0)
        self.whole = bool(((self.distinct % 1.0 == 0.0) & (abs(self.distinct) <= MAX_SAFE_INTEGER)).all())
        require(self.whole or request.whole_numbers != "counts", "data", "be whole numbers, to be counts")
        self.step = request.resolution or 0.0
        if request.resolution is None:
            self.step = resolution_of(self.distinct, tied=self.distinct.size < self.count)
        if self.step < 1e-14 * abs(self.distinct).max():
            self.step = 0.0
        span = self.distinct[-1] - self.distinct[0]
        require(not span or self.step <= span * 1.001, "resolution", "be within the data's range")

        names = [part for name in request.candidates or () for part in name.split("+")]
        supports = {catalogue()[name].estimator.support for name in names if name in catalogue()}
        named = {support.discrete for support in supports}
        if request.whole_numbers or not self.whole:
            self.counts = request.whole_numbers == "counts"
        elif len(named) == 1:
            self.counts = named.pop()
        else:
            self.counts = not request.resolution and self._look_like_counts()

        at_zero = int(self.sample.events[self.sample.x == 0.0].sum())
        # A mass and a density cannot be compared, so every continuous family sets the zeros aside, or none.
        wanted = not supports or Support.POSITIVE in supports or Support.UNIT in supports
        self.zeros = at_zero if self.positive and wanted and at_zero < self.count - self.censored else 0
        self._counted = Target(self.sample, 1.0, self.count)
        rest = self.sample.part(np.s_[:, 1:]) if self.zeros else self.sample
        self._measured = Target(rest, self.step, self.count, self.zeros)

    def _look_like_counts(self) -> bool:
        """Small numbers, or a variance near the mean, which no choice of units is likely to arrange."""
        if not self.positive or (self.step > 1.0 and self.distinct.size > 3):
            return False
        mean, sd = self.sample.mean().item(), self.sample.sd().item()
        return bool(self.sample.quantile(0.5).item() <= 20.0 or 0.7 * mean <= sd * sd <= 1.4 * mean)

    def target(self, discrete: bool) -> Target:
        return self._counted if discrete else self._measured
