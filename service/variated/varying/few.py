"""A few Poisson or binomial variates, for which a table would cost far more than it saved."""

import math
from typing import NamedTuple

import numpy as np

from variated.distributions import Distribution, resolve
from variated.distributions.discrete.binomial import Binomial
from variated.distributions.discrete.poisson import Poisson
from variated.distributions.model import MODIFIERS
from variated.kernels.arrays import Floats
from variated.kernels.count_inverse import settle_counts
from variated.kernels.portable import normal_quantile
from variated.methods import Fixed

_MOST_VALUES = 16
# A table that one request in a thousand needs may be this wide and still be built on the event loop.
_QUICK_VARIANCE = 1e6
# With fewer uniforms than this to an sd, a generator may deserve a warning, which needs the table.
_LEAST_RESOLUTION = 1e4
_UNMODIFIED = frozenset(MODIFIERS).isdisjoint


class FewCounts(NamedTuple):
    """The same bits as the table gives, since the table settles every doubt."""

    spec: Distribution
    mean: float
    n: float = 0.0
    p: float = 0.0

    @staticmethod
    def of(spec: Distribution, count: int) -> "FewCounts | None":
        if count > _MOST_VALUES or not _UNMODIFIED(spec.model_fields_set):
            return None
        if type(spec) is Poisson:
            return FewCounts(spec, spec.mean)
        return FewCounts(spec, spec.n * spec.p, float(spec.n), spec.p) if type(spec) is Binomial else None

    @property
    def is_quick(self) -> bool:
        return self.mean <= _QUICK_VARIANCE

    def suits(self, resolution: int) -> bool:
        return (math.sqrt(self.mean) + 1.0) * _LEAST_RESOLUTION < resolution

    def sampler(self) -> Fixed:
        return Fixed(start=lambda: self._invert, monotone=True, keeps_zero=type(self.spec) is Binomial)

    def _invert(self, u: Floats) -> Floats:
        mean, n, p, counts = np.array((self.mean, self.n, self.p, 0.0)).repeat(u.size).reshape(4, -1)
        unsettled = settle_counts(mean, n, p, u, normal_quantile(u), counts)
        return resolve(self.spec).inverter(u) if unsettled else counts
