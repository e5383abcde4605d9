"""Monotone maps. A chain of them, rising as a whole, carries a core to the data's scale."""

from abc import ABC, abstractmethod
from dataclasses import dataclass

import numpy as np

from variated.errors import InvalidInput
from variated.kernels import transforms
from variated.kernels.arrays import Floats
from variated.kernels.portable import expm1, log, log1p, log_add, log_ratio, scaled_exp_in_place


class Transform(ABC):
    @abstractmethod
    def forward(self, t: Floats) -> None:
        """Map t in place."""

    @abstractmethod
    def backward(self, x: Floats) -> Floats:
        """The t that maps to x."""

    @abstractmethod
    def log_slope(self, x: Floats) -> Floats | float:
        """ln |dt/dx|."""


def _require_ordinary(scale: float) -> None:
    if not 1e-305 <= abs(scale) <= 1e305:
        raise InvalidInput(
            f"Together these parameters give a scale of {abs(scale):.3g}, "
            "and the supported range is 1e-305 to 1e305. Change the units."
        )


@dataclass(frozen=True)
class Affine(Transform):
    """location + scale·t; the scale may be negative."""

    location: float
    scale: float

    def __post_init__(self) -> None:
        _require_ordinary(self.scale)

    def forward(self, t: Floats) -> None:
        transforms.affine(t, self.location, self.scale)

    def backward(self, x: Floats) -> Floats:
        return (x - self.location) / self.scale

    def log_slope(self, x: Floats) -> float:
        return -log(abs(self.scale))


@dataclass(frozen=True)
class Exp(Transform):
    """scale·e^t."""

    scale: float = 1.0

    def __post_init__(self) -> None:
        _require_ordinary(self.scale)

    def forward(self, t: Floats) -> None:
        scaled_exp_in_place(t, self.scale)

    def backward(self, x: Floats) -> Floats:
        t = np.empty(x.size)
        transforms.log_in_units(np.ascontiguousarray(x), self.scale, t)
        return t

    def log_slope(self, x: Floats) -> Floats:
        return -log(x)


class Expm1(Transform):
    """e^t − 1."""

    def forward(self, t: Floats) -> None:
        expm1.in_place(t)

    def backward(self, x: Floats) -> Floats:
        return log1p(np.maximum(x, -1.0))

    def log_slope(self, x: Floats) -> Floats:
        return -self.backward(x)


class Log1p(Transform):
    """ln(1 + t)."""

    def forward(self, t: Floats) -> None:
        log1p.in_place(t)

    def backward(self, x: Floats) -> Floats:
        return expm1(x)

    def log_slope(self, x: Floats) -> Floats:
        return x


class Sinh(Transform):
    def forward(self, t: Floats) -> None:
        transforms.sinh(t)

    def backward(self, x: Floats) -> Floats:
        size = abs(x)
        near = log1p(size + size * size / (1.0 + np.sqrt(1.0 + size * size)))
        return np.copysign(np.where(size < 1e9, near, log(size) + log(2.0)), x)

    def log_slope(self, x: Floats) -> Floats:
        return np.where(abs(x) < 1e9, -0.5 * log1p(x * x), -log(abs(x)))


class Asinh(Transform):
    def forward(self, t: Floats) -> None:
        t[:] = Sinh().backward(t)

    def backward(self, x: Floats) -> Floats:
        t = x.copy()
        transforms.sinh(t)
        return t

    def log_slope(self, x: Floats) -> Floats:
        return log_add(x, -x) - log(2.0)


class Softplus(Transform):
    """ln(1 + e^t)."""

    def forward(self, t: Floats) -> None:
        t[:] = log_add(t, 0.0)

    def backward(self, x: Floats) -> Floats:
        return x - self.log_slope(x)

    def log_slope(self, x: Floats) -> Floats:
        return -log(0.0 - expm1(-x))


@dataclass(frozen=True)
class Logistic(Transform):
    """The x with (x − low)/(high − x) = odds·e^t."""

    low: float
    high: float
    odds: float = 1.0

    def __post_init__(self) -> None:
        _require_ordinary(self.high - self.low)

    def forward(self, t: Floats) -> None:
        transforms.logistic(t, self.low, self.high, self.odds)

    def backward(self, x: Floats) -> Floats:
        before, after = x - self.low, self.high - x
        t = log_ratio(before / after, self.odds)
        return np.where(abs(t) < 500.0, t, log_ratio(before, after) - log(self.odds))

    def log_slope(self, x: Floats) -> Floats:
        before, after = x - self.low, self.high - x
        return -log(np.minimum(before, after)) - log(np.maximum(before, after) / (self.high - self.low))
