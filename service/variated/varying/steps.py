"""The maps of `laws.transforms` that have constants, with a column for each constant."""

from dataclasses import dataclass
from typing import Protocol

import numpy as np

from variated.kernels.arrays import Floats
from variated.kernels.column_transforms import scaled_exps
from variated.kernels.portable import log, log_ratio
from variated.laws.transforms import Softplus
from variated.varying.columns import Column, spread


class Step(Protocol):
    """A step with a `scale` serves only the entries where that is of an ordinary size."""

    def forward(self, t: Floats) -> None: ...
    def backward(self, x: Floats) -> Floats: ...


@dataclass(frozen=True)
class Affine:
    """origin + scale·t."""

    origin: Column
    scale: Column

    def forward(self, t: Floats) -> None:
        t *= self.scale
        t += self.origin

    def backward(self, x: Floats) -> Floats:
        return (x - self.origin) / self.scale


@dataclass(frozen=True)
class Exp:
    scale: Column

    def forward(self, t: Floats) -> None:
        scaled_exps(t, spread(self.scale, t.size))

    def backward(self, x: Floats) -> Floats:
        return log_ratio(np.maximum(x, 0.0), self.scale)


@dataclass(frozen=True)
class Logistic:
    """The x with (x − origin)/(high − x) = odds·e^t."""

    origin: Column
    high: Column
    odds: Column = 1.0

    @property
    def scale(self) -> Column:
        return self.high - self.origin

    def forward(self, t: Floats) -> None:
        Exp(self.odds).forward(t)
        distance = self.scale * (np.minimum(t, 1.0) / (1.0 + t))
        t[:] = np.where(t < 1.0, self.origin + distance, self.high - distance)

    def backward(self, x: Floats) -> Floats:
        before, after = np.maximum(x - self.origin, 0.0), np.maximum(self.high - x, 0.0)
        t = log_ratio(before / after, self.odds)
        return np.where(abs(t) < 500.0, t, log_ratio(before, after) - log(self.odds))


@dataclass(frozen=True)
class Clip:
    """Keeps rounding from carrying a value past the ends of its range."""

    origin: Column
    high: Column

    def forward(self, t: Floats) -> None:
        np.clip(t, self.origin, self.high, out=t)

    def backward(self, x: Floats) -> Floats:
        return x


class LogExpm1:
    """ln(e^t − 1)."""

    def forward(self, t: Floats) -> None:
        t[:] = Softplus().backward(t)

    def backward(self, x: Floats) -> Floats:
        t = x.copy()
        Softplus().forward(t)
        return t
