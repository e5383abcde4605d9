"""Adaptive quadrature of an unnormalised log-density, with relative accuracy in both tails."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from variated.distributions.law import Side, Tails
from variated.distributions.numerics.intervals import divide, nodes
from variated.errors import InvalidInput
from variated.kernels import chebyshev
from variated.kernels.arrays import Flags, Floats, floats
from variated.kernels.portable import exp, log, running_total

LogDensity = Callable[[Floats], Floats]

# How far tails are followed, as −ln of their mass: past the least double, or well past the least uniform.
FUNCTION_DEPTH = 750.0
SAMPLING_DEPTH = 60.0

_ULP = 2.220446049250313e-16
_TOLERANCE = 2e-15
_LARGEST_FALL = 4.0
_ROUGH_ERROR = 1e-7
# What stays rough in a noisy density, after this many rounds or new panels, is held to an absolute error.
_PATIENT_ROUNDS, _PATIENT_PANELS = 7, 1500
_NOISE_EXCUSED = 1e-15
_MOST_PANELS = 40_000
_MOST_ROUNDS = 160


class _Fit(NamedTuple):
    """Panels, each scaled by its own highest density, whose logarithm is `level`."""

    lefts: Floats
    rights: Floats
    level: Floats
    fall: Floats
    error: Floats
    mean: Floats
    series: Floats

    @property
    def usable(self) -> Flags:
        """Where the series cannot dip far below zero. The other panels are made flat."""
        return self.error < np.maximum(1e-3 * exp(-self.fall), _ROUGH_ERROR)


def _fit(log_density: LogDensity, lefts: Floats, rights: Floats) -> _Fit:
    points = nodes(lefts, rights, chebyshev.FRACTIONS)
    logs = log_density(points.ravel()).reshape(points.shape)
    level = logs.max(axis=1)
    if not (level < np.inf).all():
        raise InvalidInput("The density is not finite at these parameters. Use less extreme ones.")
    logs -= np.maximum(level, -1e308)[:, None]
    series, mean = chebyshev.fit(exp(logs))
    error = abs(series[:, chebyshev.DENSITY, -3:]).max(axis=1)
    return _Fit(lefts, rights, level, -logs.min(axis=1), error, mean, series)


def _scales(fit: _Fit) -> tuple[Floats, float]:
    """Each panel's width times its highest density, over the largest such; and the logarithm of that."""
    widths = fit.rights - fit.lefts
    best = int(np.argmax(fit.level + log(widths)))
    if fit.level[best] == -np.inf:
        raise InvalidInput("The density is zero wherever it was tried. Widen the range.")
    scales = exp((fit.level - fit.level[best]) + log(widths / widths[best]))
    return np.where(scales < np.inf, scales, 0.0), float(fit.level[best] + log(widths[best]))


def _unsettled(fit: _Fit, scales: Floats, floor: float, excused: float) -> Flags:
    widths = fit.rights - fit.lefts
    grain = np.maximum(_ULP * np.maximum(abs(fit.lefts), abs(fit.rights)), 5e-324) / widths
    # Rounding in the points and in the logarithm itself puts a floor under the error that can be reached.
    noise = 2.0 * _ULP * abs(fit.level) + grain * fit.fall
    smooth = (fit.error <= _TOLERANCE + noise) & (fit.fall <= _LARGEST_FALL)
    masses = scales * fit.mean
    before, after = running_total(masses[:-1]), running_total(masses[:0:-1])[::-1]
    beyond = np.minimum(np.append(0.0, before), np.append(after, 0.0))
    harmless = scales * np.where(fit.usable, fit.error, 1.0) <= np.maximum(1e-16 * beyond, excused)
    unsettled: Flags = ~(smooth | harmless | (scales <= floor) | (grain >= 0.25))
    return unsettled


class Panels:
    """The normalised law of `log_density` between the first and last of `edges`."""

    def __init__(self, log_density: LogDensity, edges: Floats, depth: float, noisy: bool = False) -> None:
        floor = exp(-depth)
        fit = _fit(log_density, edges[:-1], edges[1:])
        for round_number in range(_MOST_ROUNDS):
            scales, log_scale = _scales(fit)
            patient = round_number < _PATIENT_ROUNDS and fit.lefts.size < edges.size + _PATIENT_PANELS
            failed = _unsettled(fit, scales, floor, _NOISE_EXCUSED if noisy and not patient else 0.0)
            if not failed.any():
                self._finish(fit, scales, log_scale)
                return
            if fit.lefts.size > _MOST_PANELS:
                break
            pieces = np.clip(fit.fall[failed] / (0.7 * _LARGEST_FALL) + 1.0, 2.0, 16.0).astype(np.int64)
            finer = _fit(log_density, *divide(fit.lefts[failed], fit.rights[failed], pieces, round_number))
            joined = [np.concatenate([old[~failed], new]) for old, new in zip(fit, finer, strict=True)]
            order = np.argsort(joined[0])
            fit = _Fit(*(column[order] for column in joined))
        raise InvalidInput(
            "The density is too rough to integrate to full accuracy. Use less extreme parameters or bounds."
        )

    def _finish(self, fit: _Fit, scales: Floats, log_scale: float) -> None:
        masses = scales * fit.mean
        below, above = running_total(masses), running_total(masses[::-1])[::-1]
        whole = below[-1]
        self.log_total = log_scale + log(float(whole))
        self.edges = np.append(fit.lefts, fit.rights[-1])
        self.below = np.append(0.0, below / whole)
        self.above = np.append(above / above[0], 0.0)
        self._series = fit.series * (scales / whole)[:, None, None]
        flat = ~fit.usable
        self._series[flat] = 0.0
        self._series[flat, :, 0] = (masses[flat] / whole)[:, None]
        # The most probability that a panel which could not be refined may have misplaced.
        doubts = masses / whole * np.where(flat, 1.0, fit.error)
        self.doubt = float(doubts[fit.error >= _ROUGH_ERROR].max(initial=0.0))

    def tails(self, t: Floats) -> Tails:
        cdf, sf = np.empty(t.size), np.empty(t.size)
        chebyshev.tails(self.edges, self.below, self.above, self._series, t, cdf, sf)
        return cdf, sf

    def inverse(self, p: Floats, side: Side) -> Floats:
        result = np.empty(p.size)
        # 1 − p is exact above one half, so each point is solved in its own smaller tail.
        in_upper_tail = (p > 0.5) != side.upper
        smaller = np.minimum(p, 1.0 - p)
        for chosen, levels, sign in ((~in_upper_tail, self.below, 1.0), (in_upper_tail, -self.above, -1.0)):
            points = floats(sign * smaller[chosen])
            chebyshev.solve(self.edges, levels, self._series, points, side.strict)
            result[chosen] = points
        return result
