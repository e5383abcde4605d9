"""Observations as estimators see them."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from variated.distributions.estimation.curves import Numbers
from variated.kernels.arrays import Floats


@dataclass(frozen=True)
class Sample:
    """Each row is one sample: rising values, and how often each was seen. A statistic is a column.

    Among equal values the censored come last. `mean`, `sd` and `quantile` take them as they stand.
    """

    x: Floats
    weights: Floats
    censored: NDArray[np.bool_] | None = None
    step: float = 0.0
    """If not 0, each value stands for a cell of this width about it."""
    floor: float | None = None
    """A bound below which nothing could have been seen."""

    @cached_property
    def size(self) -> Numbers:
        return self.weights.sum(axis=1, keepdims=True)

    @cached_property
    def events(self) -> Floats:
        """The weights of the values that are not censored."""
        return self.weights if self.censored is None else np.where(self.censored, 0.0, self.weights)

    @cached_property
    def low(self) -> Numbers:
        """The least value that is not censored."""
        return np.take_along_axis(self.x, (self.events > 0).argmax(axis=1)[:, None], axis=1)

    @property
    def high(self) -> Numbers:
        return self.x[:, -1:]

    @cached_property
    def spread(self) -> Numbers:
        """A length on the data's scale, which is never 0."""
        sd = self.sd()
        return np.where(sd > 0.0, sd, np.where(self.high == 0.0, 1.0, abs(self.high)))

    def mean(self, values: Numbers = None) -> Numbers:
        values = self.x if values is None else values
        return (self.weights * values).sum(axis=-1, keepdims=True) / self.size

    def sd(self, values: Numbers = None) -> Numbers:
        """Divides by n."""
        values = self.x if values is None else values
        deviations = values - self.mean(values)
        # Squares of very large or very small units would leave the range of doubles.
        unit = np.maximum(abs(deviations).max(axis=-1, keepdims=True), 1e-300)
        return unit * np.sqrt(self.mean(np.square(deviations / unit)))

    def quantile(self, level: float) -> Numbers:
        reached = self.weights.cumsum(axis=1) >= level * self.size
        return np.take_along_axis(self.x, reached.argmax(axis=1)[:, None], axis=1)

    def part(self, index: Any) -> "Sample":
        """Some rows, or with `np.s_[:, columns]` some columns."""
        censored = None if self.censored is None else self.censored[index]
        return replace(self, x=self.x[index], weights=self.weights[index], censored=censored)

    def above(self, bound: float) -> "Sample":
        """Of a single row, the values over `bound`."""
        return self.part(np.s_[:, self.x[0].searchsorted(bound, "right") :])
