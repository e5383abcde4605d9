"""Adaptive quadrature of an unnormalised log-density, with relative accuracy in both tails."""

from collections.abc import Callable

import numpy as np

from variated.errors import InvalidInput
from variated.kernels import chebyshev, refinement
from variated.kernels.arrays import Flags, Floats, floats
from variated.kernels.portable import exp, log, running_total
from variated.kernels.refinement import ERROR, FALL, LEFT, MEAN, RIGHT
from variated.laws.law import Side, Tails
from variated.laws.numerics.intervals import divide, nodes

LogDensity = Callable[[Floats], Floats]

# How far tails are followed, as −ln of their mass: past the least double, or well past the least uniform.
FUNCTION_DEPTH = 750.0
SAMPLING_DEPTH = 60.0

# What stays rough in a noisy density, after this many rounds or new panels, is held to an absolute error.
_PATIENT_ROUNDS, _PATIENT_PANELS = 7, 1500
_NOISE_EXCUSED = 1e-15
_MOST_PANELS = 40_000
_MOST_ROUNDS = 160


def _fit(log_density: LogDensity, lefts: Floats, rights: Floats) -> tuple[Floats, Floats]:
    """A row of `refinement`'s columns for each panel, and its series."""
    points = nodes(lefts, rights, chebyshev.FRACTIONS)
    samples = floats(log_density(points.ravel())).reshape(points.shape)
    panels = np.empty((lefts.size, refinement.COLUMNS))
    if not refinement.level_off(samples, panels):
        raise InvalidInput("The density is not finite at these parameters. Use less extreme ones.")
    exp.in_place(samples.ravel())
    panels[:, LEFT], panels[:, RIGHT] = lefts, rights
    series, panels[:, MEAN], panels[:, ERROR] = chebyshev.fit(samples)
    return panels, series


class Panels:
    """The normalised law of `log_density` between the first and last of `edges`."""

    def __init__(self, log_density: LogDensity, edges: Floats, depth: float, noisy: bool = False) -> None:
        floor = exp(-depth)
        panels, series = _fit(log_density, edges[:-1], edges[1:])
        for round_number in range(_MOST_ROUNDS):
            size = len(panels)
            scales, flat, failed = np.empty(size), np.empty(size, bool), np.empty(size, bool)
            log_scale = refinement.scale(panels, scales)
            if log_scale == -np.inf:
                raise InvalidInput("The density is zero wherever it was tried. Widen the range.")
            patient = round_number < _PATIENT_ROUNDS and size < edges.size + _PATIENT_PANELS
            excused = _NOISE_EXCUSED if noisy and not patient else 0.0
            refinement.judge(panels, scales, floor, excused, np.empty(size), flat, failed)
            lefts, rights, falls = (panels[:, column][failed] for column in (LEFT, RIGHT, FALL))
            if not lefts.size:
                self._finish(panels, series, flat, scales, log_scale)
                return
            if size > _MOST_PANELS:
                break
            pieces = (falls / (0.7 * refinement.LARGEST_FALL) + 1.0).clip(2.0, 16.0).astype(np.int64)
            finer, finer_series = _fit(log_density, *divide(lefts, rights, pieces, round_number))
            panels = np.concatenate([panels[~failed], finer])
            order = panels[:, LEFT].argsort()
            panels, series = panels[order], np.concatenate([series[~failed], finer_series])[order]
        raise InvalidInput(
            "The density is too rough to integrate to full accuracy. Use less extreme parameters or bounds."
        )

    def _finish(self, panels: Floats, series: Floats, flat: Flags, scales: Floats, log_scale: float) -> None:
        masses, errors = scales * panels[:, MEAN], panels[:, ERROR]
        below, above = running_total(masses), running_total(masses[::-1])[::-1]
        whole = below[-1]
        self.log_total = log_scale + log(float(whole))
        self.edges = np.append(panels[:, LEFT], panels[-1, RIGHT])
        self.below = np.append(0.0, below / whole)
        self.above = np.append(above / above[0], 0.0)
        self._series = series * (scales / whole)[:, None, None]
        self._series[flat] = 0.0
        self._series[flat, :, 0] = (masses[flat] / whole)[:, None]
        self.nbytes = self._series.nbytes + 3 * self.edges.nbytes
        # The most probability that a panel which could not be refined may have misplaced.
        doubts = masses / whole * np.where(flat, 1.0, errors)
        self.doubt = float(doubts[errors >= refinement.ROUGH_ERROR].max(initial=0.0))

    def tails(self, t: Floats) -> Tails:
        return chebyshev.tails(self.edges, self.below, self.above, self._series, t)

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
