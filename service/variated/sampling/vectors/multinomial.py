"""The multinomial distribution, by splitting the trials in two again and again."""

from collections.abc import Sequence

import numpy as np

from variated.generators import LARGEST_UNIFORM
from variated.kernels.arrays import Flags, Floats
from variated.sampling.vectors.base import Moments, VectorSampler, scaled_weights
from variated.varying import binomial_idf


class Multinomial(VectorSampler):
    """Neighbouring categories are paired, then the pairs, and so on. Each split is a binomial variate."""

    integer = True

    def __init__(self, n: int, weights: Sequence[float]) -> None:
        self._n, self._weights = n, scaled_weights(weights)
        self.width, self.nbytes = len(weights), 3 * self._weights.nbytes
        # From the top: the lighter side's share of each pair, which unlike 1 − p keeps its digits.
        self._levels: list[tuple[Floats, Flags, bool]] = []
        groups = self._weights
        while groups.size > 1:
            pairs = groups.size // 2
            left, right = groups[: 2 * pairs : 2], groups[1::2]
            both = left + right
            share = np.minimum(left, right) / np.where(both > 0, both, 1.0)
            self._levels.insert(0, (share, (right < left)[:, None], groups.size % 2 == 1))
            groups = np.append(both, groups[2 * pairs :])

    def transform(self, u: Floats) -> Floats:
        rows, used = len(u), 0
        counts = np.full((1, rows), float(self._n))
        for share, right_is_lighter, one_unpaired in self._levels:
            trials, own = counts[: share.size], u[:, used : used + share.size].T
            # Either way, a larger uniform gives the left side more.
            own = np.where(right_is_lighter, np.minimum(1.0 - own, LARGEST_UNIFORM), own)
            lighter = binomial_idf(own.ravel(), trials.ravel(), np.repeat(share, rows)).reshape(trials.shape)
            split = np.empty((2 * share.size + one_unpaired, rows))
            split[1::2] = np.where(right_is_lighter, lighter, trials - lighter)
            split[: 2 * share.size : 2] = trials - split[1::2]
            split[2 * share.size :] = counts[share.size :]
            counts, used = split, used + share.size
        return np.ascontiguousarray(counts.T)

    def moments(self) -> Moments:
        p = self._weights / self._weights.sum()
        return self._n * p, np.sqrt(self._n * p * (1 - p))
