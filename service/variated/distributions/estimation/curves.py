"""Densities and tails for many sets of parameters at once, and ways to make one from another."""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

Numbers = Any
"""A number, or an array that broadcasts against the observations."""
Pair = tuple[Numbers, Numbers]


class Curve(NamedTuple):
    """`logpdf` may give NaN outside the support. `tails` gives P(X ≤ x) and P(X > x) for every x."""

    logpdf: Callable[[Numbers], Numbers]
    tails: Callable[[Numbers], Pair]

    def through(self, change: Callable[[Numbers], Pair]) -> "Curve":
        """The X for which z(X) has this curve. `change` gives a rising z(x), and the log of its slope."""

        def logpdf(x: Numbers) -> Numbers:
            z, log_slope = change(x)
            return self.logpdf(z) + log_slope

        return Curve(logpdf, lambda x: self.tails(change(x)[0]))

    def negated(self) -> "Curve":
        return Curve(lambda x: self.logpdf(-x), lambda x: self.tails(-x)[::-1])

    def located(self, location: Numbers, scale: Numbers = 1.0) -> "Curve":
        """location + scale·Z."""
        return self.through(lambda x: ((x - location) / scale, -np.log(scale)))

    def exp(self, scale: Numbers, power: Numbers = 1.0) -> "Curve":
        """scale·e^(Z/power)."""

        def change(x: Numbers) -> Pair:
            t = np.log(np.maximum(x, 0.0) / scale)
            return power * t, np.log(power / scale) - t

        return self.through(change)

    def bent(self, shape: Numbers) -> "Curve":
        """(e^(shape·Z) − 1)/shape. NaN for a shape below −1, where the likelihood has no bound."""
        shape = np.where(shape > -1.0, np.where(shape == 0.0, 1e-30, shape), np.nan)

        def change(x: Numbers) -> Pair:
            t = np.log1p(np.maximum(shape * x, -1.0))
            return t / shape, -t

        return self.through(change)

    def between(self, low: Numbers, high: Numbers) -> "Curve":
        """The X from low to high whose log odds are Z."""

        def change(x: Numbers) -> Pair:
            before, after = np.log(np.maximum(x - low, 0.0)), np.log(np.maximum(high - x, 0.0))
            return before - after, np.log(high - low) - before - after

        return self.through(change)

    def mixed(self, share: Numbers, other: "Curve") -> "Curve":
        """This curve with probability `share`, and otherwise the other."""

        def logpdf(x: Numbers) -> Numbers:
            first, second = np.log(share) + self.logpdf(x), np.log1p(-share) + other.logpdf(x)
            # np.logaddexp is not vectorised, and takes several times as long.
            return np.maximum(first, second) + np.log1p(np.exp(-abs(first - second)))

        def tails(x: Numbers) -> Pair:
            (cdf, sf), (other_cdf, other_sf) = self.tails(x), other.tails(x)
            return share * cdf + (1.0 - share) * other_cdf, share * sf + (1.0 - share) * other_sf

        return Curve(logpdf, tails)


def from_log_sf(log_sf: Numbers) -> Pair:
    return -np.expm1(log_sf), np.exp(log_sf)


def from_cdf(cdf: Numbers, sf: Callable[..., Numbers], *arguments: Numbers) -> Pair:
    """Both tails. The slow `sf(*arguments)` is called only where 1 − cdf would lose digits."""
    rest, far = 1.0 - cdf, cdf > 0.999
    rest[far] = sf(*(np.broadcast_to(argument, far.shape)[far] for argument in arguments))
    return cdf, rest
