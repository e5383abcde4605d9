"""Samples without replacement from the items 0…n−1, in the order drawn."""

import math
from collections.abc import Sequence

import numpy as np

from variated.fields import require
from variated.kernels.arrays import Floats
from variated.kernels.shuffles import pick_weighted, shuffle, shuffle_sparsely
from variated.sampling.vectors.base import Moments, VectorSampler, scaled_weights


class Sample(VectorSampler):
    """The first `size` steps of a Fisher–Yates shuffle, at a cost that does not depend on n."""

    integer = True

    def __init__(self, n: int, size: int) -> None:
        require(size <= n, "size", f"be at most n, which is {n:,}, since no item is drawn twice")
        self.width, self.choices = size, n

    def transform(self, u: Floats) -> Floats:
        if self.choices <= 8 * self.width:
            shuffle(u, self.choices)
        else:
            shuffle_sparsely(u, self.choices, self.width.bit_length() + 2)
        return u

    def moments(self) -> Moments:
        n = self.choices
        return np.full(self.width, (n - 1) / 2), np.full(self.width, math.sqrt((n * n - 1) / 12))


class WeightedSample(VectorSampler):
    """Each draw picks among the items that are left, in proportion to their weights."""

    integer = True

    def __init__(self, weights: Sequence[float], size: int) -> None:
        scaled = scaled_weights(weights)
        self.width, self.choices = size, int(np.count_nonzero(scaled))
        require(size <= self.choices, "size", f"be at most {self.choices:,}, the number of weights above 0")
        leaves = 1 << (len(weights) - 1).bit_length()
        self._tree = tree = np.zeros(2 * leaves)
        tree[leaves : leaves + len(weights)] = scaled
        while leaves > 1:
            tree[leaves // 2 : leaves] = tree[leaves : 2 * leaves : 2] + tree[leaves + 1 : 2 * leaves : 2]
            leaves //= 2
        self.nbytes = tree.nbytes

    def transform(self, u: Floats) -> Floats:
        pick_weighted(u, self._tree.copy())
        return u

    def moments(self) -> None:
        return None
