"""What every resolved distribution can do. All of it is portable, apart from the moments."""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable
from functools import wraps
from typing import NamedTuple, ParamSpec, TypeVar

import numpy as np

from variated.errors import InvalidInput
from variated.kernels.arrays import Floats, floats
from variated.kernels.inverse import NEGLIGIBLE_TAIL
from variated.kernels.portable import exp

P = ParamSpec("P")
R = TypeVar("R")
Inverter = Callable[[Floats], Floats]
# Takes uniforms and −1 or 1, and gives values that are at most, or at least, their idf.
Bracket = Callable[[Floats, float], Floats]
Tails = tuple[Floats, Floats]
Moments = tuple[float, float]

LARGEST = 1.7976931348623157e308
EXTREME_UNIFORMS = (1 / 2**54, 1 - 1 / 2**53)
MOST_ATOMS = 1 << 16
"""How many point masses are handled one by one."""


def quietly(function: Callable[P, R]) -> Callable[P, R]:
    """Infinities are ordinary values here, and NaN arises in branches that `np.where` then discards."""

    @wraps(function)
    def quiet(*args: P.args, **kwargs: P.kwargs) -> R:
        with np.errstate(all="ignore"):
            return function(*args, **kwargs)

    return quiet


class Side(NamedTuple):
    """Which inverse: of the sf or the cdf, and whether the level must be passed or only reached."""

    upper: bool
    strict: bool


IDF = Side(upper=False, strict=True)
QUANTILE = Side(upper=False, strict=False)
ISF = Side(upper=True, strict=False)
# idf(1 − q), with no loss of a tiny q.
UPPER_IDF = Side(upper=True, strict=True)


class Part(NamedTuple):
    """A law conditioned on a range, and the logarithm of that range's probability."""

    law: "Law"
    log_mass: float


class FarTail(InvalidInput):
    """A range whose probability is too small to work with. Its logarithm is below `log_mass`."""

    log_mass = -0.999e7


class Law(ABC):
    """Subclasses see only points within [low, high] and probabilities strictly between 0 and 1.

    A discrete law's pdf is its mass. Any other's is the density of what lies outside its point masses.
    """

    low: float
    high: float
    discrete = False
    integer = False
    # Whether it has point masses without being discrete.
    mixed = False
    # Whether revision 1 may have built it, or inverted it, otherwise.
    amended = False
    # Work for one point, relative to a plain law.
    cost = 1
    # Memory once every lazy table is built, as the cache counts it.
    nbytes = 1 << 19
    # Closed forms of the mean and variance, where the distribution has them.
    exact_moments: Callable[[], Moments | None] | None = None
    _built_inverter: Inverter | None = None

    @abstractmethod
    def _logpdf(self, x: Floats) -> Floats: ...

    @abstractmethod
    def _tails(self, x: Floats) -> Tails: ...

    @abstractmethod
    def _inverse(self, p: Floats, side: Side) -> Floats: ...

    @abstractmethod
    def _moments(self) -> Moments: ...

    @abstractmethod
    def _restrict(self, low: float, high: float) -> Part | None: ...

    @abstractmethod
    def _inverter(self) -> Inverter: ...

    def _pdf(self, x: Floats) -> Floats:
        return exp(self._logpdf(x))

    def _point_mass(self, x: Floats) -> Floats:
        return self._pdf(x) if self.discrete else np.zeros(x.size)

    def corners(self) -> Floats:
        """Points where a continuous law's density starts, stops, jumps or bends."""
        return floats([end for end in (self.low, self.high) if math.isfinite(end)])

    def landmarks(self) -> Floats:
        """Rising points, the corners among them, that leave no hole or narrow peak unmarked."""
        return self.corners()

    @property
    def has_masses(self) -> bool:
        return self.discrete or self.mixed

    def point_mass(self, x: Floats) -> Floats:
        """P(X = x)."""
        return self._on_support(self._point_mass, x, 0.0)

    def share_in_points(self) -> float:
        """The probability of all the point masses together."""
        return float(self.discrete)

    def atoms(self, limit: int) -> Floats | None:
        """Where the point masses lie, rising, but for negligible tails; None if more than `limit`."""
        if not self.discrete:
            return np.empty(0)
        tail = floats(NEGLIGIBLE_TAIL)
        return self.support_between(self.inverse(tail, IDF)[0], self.inverse(tail, ISF)[0], limit)

    @property
    def is_set_up(self) -> bool:
        """Whether the inverter is there, or takes next to no time to build."""
        return self._built_inverter is not None

    @property
    def is_quick(self) -> bool:
        """Whether the inverter never searches, as that of a discrete law that is no plain table may."""
        return not (self.discrete and self.cost > 1)

    @property
    def bounded(self) -> bool:
        return math.isfinite(self.low) and math.isfinite(self.high)

    def pdf(self, x: Floats) -> Floats:
        return self._on_support(self._pdf, x, 0.0)

    def logpdf(self, x: Floats) -> Floats:
        return self._on_support(self._logpdf, x, -np.inf)

    @quietly
    def _on_support(self, function: Callable[[Floats], Floats], x: Floats, outside: float) -> Floats:
        x = floats(x)
        inside = (x >= max(self.low, -LARGEST)) & (x <= min(self.high, LARGEST))
        if inside.all():
            return function(x)
        result = np.full(x.shape, outside)
        result[inside] = function(x[inside])
        return result

    @quietly
    def tails(self, x: Floats) -> Tails:
        """P(X ≤ x) and P(X > x), each accurate in its own tail."""
        x = floats(x)
        past = x >= self.high
        inside = (x >= max(self.low, -LARGEST)) & ~past
        if inside.all():
            return self._tails(x)
        cdf = past.astype(np.float64)
        sf = 1.0 - cdf
        cdf[inside], sf[inside] = self._tails(x[inside])
        return cdf, sf

    def cdf(self, x: Floats) -> Floats:
        return self.tails(x)[0]

    def sf(self, x: Floats) -> Floats:
        return self.tails(x)[1]

    @quietly
    def below(self, x: Floats) -> Floats:
        """P(X < x)."""
        return self.cdf(np.nextafter(x, -np.inf))

    @quietly
    def inverse(self, p: Floats, side: Side) -> Floats:
        p = floats(p)
        result = np.where((p > 0.0) == side.upper, self.low, self.high).astype(np.float64)
        inside = (p > 0.0) & (p < 1.0)
        result[inside] = np.clip(self._inverse(p[inside], side), self.low, self.high)
        return result + 0.0

    def idf(self, u: Floats) -> Floats:
        return self.inverse(u, IDF)

    def quantile(self, u: Floats) -> Floats:
        return self.inverse(u, QUANTILE)

    def isf(self, q: Floats) -> Floats:
        return self.inverse(q, ISF)

    @quietly
    def raw_moments(self) -> Moments:
        """The mean and the variance, infinite or NaN where they do not exist."""
        return (self.exact_moments and self.exact_moments()) or self._moments()

    def moments(self) -> tuple[float | None, float | None]:
        mean, variance = self.raw_moments()
        if not math.isfinite(mean):
            return None, None
        return float(mean), max(float(variance), 0.0) if math.isfinite(variance) else None

    @quietly
    def restrict(self, lower: float, upper: float) -> Part | None:
        """The law given lower ≤ X ≤ upper, or None if that has no probability."""
        if lower <= self.low and upper >= self.high:
            return Part(self, 0.0)
        low, high = max(lower, self.low), min(upper, self.high)
        return self._restrict(low, high) if low <= high else None

    @property
    def inverter(self) -> Inverter:
        """Turns a block of uniforms, which it may overwrite, into variates."""
        # No lock: two threads would build equal tables, and neither waits for another law's set-up.
        if self._built_inverter is None:
            self._built_inverter = quietly(self._inverter)()
        return self._built_inverter

    def bracket(self) -> Bracket | None:
        """A quick way to close in on a discrete law's idf, if it has one."""
        return None

    def support_between(self, low: float, high: float, limit: int) -> Floats | None:
        """A discrete law's values in a range, rising; None if they are more than `limit`."""
        return None

    def outcomes(self, limit: int) -> tuple[Floats, Floats] | None:
        """The values and masses of a finite discrete law with at most `limit` values."""
        values = self.support_between(self.low, self.high, limit) if self.discrete and self.bounded else None
        return None if values is None else (values, self.pdf(values))
