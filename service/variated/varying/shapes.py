"""Beta and gamma variables and their kin, each with its own shapes, inverted without a table."""

import numpy as np

from variated.kernels import beta_inverse, gamma_inverse
from variated.kernels.arrays import Floats
from variated.kernels.inline.incomplete_beta import GAMMA
from variated.kernels.portable import exp, log, log1p, normal_quantile
from variated.laws.law import Tails
from variated.varying.columns import Column, Mask, spread
from variated.varying.standard import Standard


def normal_scores(below: Floats, above: Floats) -> Floats:
    return np.copysign(normal_quantile(np.minimum(below, above)), below - above)


class LogOdds(Standard):
    """ln(B/(1 − B)) − ln(alpha/beta) for a beta variable B."""

    def __init__(self, alpha: Column, beta: Column) -> None:
        self._shapes = alpha, beta

    def tails(self, t: Floats) -> Tails:
        below, above = np.empty(t.size), np.empty(t.size)
        alpha, beta = (spread(shape, t.size) for shape in self._shapes)
        beta_inverse.beta_tails(alpha, beta, t, below, above)
        return below, above

    def inverse(self, below: Floats, above: Floats) -> Floats:
        t = normal_scores(below, above)
        alpha, beta = (spread(shape, t.size) for shape in self._shapes)
        beta_inverse.beta_inverse(alpha, beta, below, above, t)
        return t

    def reach(self, depth: Column) -> tuple[Column, Column]:
        # Chernoff's bound, with the log-density replaced by its asymptotes.
        a, b = self._shapes
        return -(depth + (a + b) * log1p(a / b)) / a, (depth + (a + b) * log1p(b / a)) / b

    def error(self) -> float:
        return 2e-14


class LogGamma(LogOdds):
    """ln(G/shape) for a standard gamma variable G."""

    def __init__(self, shape: Column) -> None:
        super().__init__(shape, GAMMA)

    def reach(self, depth: Column) -> tuple[Column, Column]:
        # Chernoff's bound again.
        fall = depth / self._shapes[0]
        return -1.0 - fall, log1p(fall + np.sqrt(2.0 * fall))

    def draw(self, u: Floats) -> Floats:
        return self.quick_inverse(u, 1.0 - u, normal_quantile(u))

    def quick_inverse(self, below: Floats, above: Floats, z: Floats) -> Floats:
        """As `inverse`, but right only to 10 digits of an upper tail. z is the normal quantile."""
        shape = spread(self._shapes[0], z.size)
        large = shape >= gamma_inverse.LARGE_SHAPE
        if large.any():
            t = np.empty(z.size)
            gamma_inverse.expand_large(shape, z, t)
            small = np.flatnonzero(~large)
            t[small] = _of_small_shapes(shape[small], below[small], z[small])
        else:
            t = _of_small_shapes(shape, below, z)
        if (left := np.flatnonzero(np.isnan(t))).size:
            t[left] = LogGamma(shape[left]).inverse(below[left], above[left])
        return t


def _of_small_shapes(shape: Floats, below: Floats, z: Floats) -> Floats:
    t, peak, settled = np.empty(z.size), np.empty(z.size), np.empty(z.size, np.bool_)
    gamma_inverse.guess_small(shape, below, z, t, peak)
    gamma_inverse.refine_small(shape, below, peak, t, settled)
    if (left := np.flatnonzero(~settled)).size:
        again, settled = t[left], settled[left]
        gamma_inverse.refine_small(shape[left], below[left], peak[left], again, settled)
        t[left] = np.where(settled, again, np.nan)
    return t


class SignedLogGamma(Standard):
    """ln(G/shape), or its negative in the entries that are `negated`."""

    def __init__(self, shape: Column, negated: Mask) -> None:
        self._log_gamma, self._negated, self._sign = LogGamma(shape), negated, np.where(negated, -1.0, 1.0)

    def _swapped(self, first: Column, second: Column) -> Tails:
        return np.where(self._negated, second, first), np.where(self._negated, first, second)

    def tails(self, t: Floats) -> Tails:
        return self._swapped(*self._log_gamma.tails(self._sign * t))

    def inverse(self, below: Floats, above: Floats) -> Floats:
        return self._sign * self._log_gamma.inverse(*self._swapped(below, above))

    def reach(self, depth: Column) -> tuple[Column, Column]:
        low, high = self._swapped(*self._log_gamma.reach(depth))
        return self._sign * low, self._sign * high

    def draw(self, u: Floats) -> Floats:
        z = self._sign * normal_quantile(u)
        return self._sign * self._log_gamma.quick_inverse(*self._swapped(u, 1.0 - u), z)

    def error(self) -> float:
        return self._log_gamma.error()


class Student(Standard):
    """Student's T, whose square is the scaled odds of a beta variable."""

    def __init__(self, df: Column) -> None:
        self._log_square = LogOdds(0.5, 0.5 * df)

    def tails(self, t: Floats) -> Tails:
        inner, outer = self._log_square.tails(2.0 * log(abs(t)))
        near, far = 0.5 + 0.5 * inner, 0.5 * outer
        return np.where(t < 0.0, far, near), np.where(t < 0.0, near, far)

    def inverse(self, below: Floats, above: Floats) -> Floats:
        size = exp(0.5 * self._log_square.inverse(abs(below - above), 2.0 * np.minimum(below, above)))
        return np.where(below == above, 0.0, np.copysign(size, below - above))

    def reach(self, depth: Column) -> tuple[Column, Column]:
        size = exp(0.5 * self._log_square.reach(depth)[1])
        return -size, size

    def error(self) -> float:
        return self._log_square.error()
