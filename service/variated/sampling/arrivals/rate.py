"""The cumulative rate Λ(t), counted from the start of a window, and its inverse."""

import math

import numpy as np

from variated.errors import InvalidInput
from variated.kernels import portable
from variated.kernels.arrays import Floats, floats


class CumulativeRate:
    """The rate runs linearly from `opening[i]` at `times[i]` to `closing[i]` at `times[i + 1]`.

    The pieces are cut, and a cycle turned, to begin at `start`. What lies before then costs no accuracy.
    """

    def __init__(self, times: Floats, opening: Floats, closing: Floats, start: float, cyclic: bool) -> None:
        self._period = float(times[-1] - times[0]) if cyclic else None
        phase = start
        if self._period is not None:
            phase = min(times[0] + (start - times[0]) % self._period, times[-1])
        cut = min(int(times.searchsorted(phase, "right")), times.size - 1) - 1
        rate = _between(opening[cut], closing[cut], (phase - times[cut]) / (times[cut + 1] - times[cut]))
        knots, first = [floats(phase), times[cut + 1 :]], [floats(rate), opening[cut + 1 :]]
        last = [closing[cut:]]
        if self._period is not None:
            knots += [times[1 : cut + 1] + self._period, floats(phase + self._period)]
            first += [opening[: cut + 1]]
            last += [closing[:cut], floats(rate)]
        self._knots = np.maximum.accumulate(np.concatenate(knots))
        self._lag = start - phase
        self._widths = np.diff(self._knots)
        opening = np.concatenate(first)
        mean_rates = opening + (np.concatenate(last) - opening) / 2
        self._masses = mean_rates * self._widths
        self._sums = np.concatenate([[0.0], portable.running_total(self._masses)])
        self._total = float(self._sums[-1])
        if not math.isfinite(self._total + self._lag + self._knots[-1]):
            raise InvalidInput("The rates times the durations overflow. Use other units.", "/rates")
        # Across a piece, a share x of its width holds the share p·x + (1 − p)·x² of its mass.
        self._tilts = np.divide(opening, mean_rates, out=np.ones_like(opening), where=mean_rates > 0)

    def at(self, time: float) -> float:
        cycles, place = 0.0, time - self._lag
        if self._period is not None:
            cycles, within = divmod(max(place - self._knots[0], 0.0), self._period)
            place = self._knots[0] + within
        piece = int(self._knots.searchsorted(place, "right")) - 1
        whole_cycles = cycles * self._total if self._total else 0.0
        if piece >= self._widths.size:
            return whole_cycles + self._total
        share, tilt = (place - self._knots[piece]) / self._widths[piece], self._tilts[piece]
        return float(
            whole_cycles + self._sums[piece] + self._masses[piece] * share * (tilt + (1 - tilt) * share)
        )

    def times_of(self, levels: Floats) -> Floats:
        """The inverse, for rising levels that the window reaches."""
        lag: float | Floats = self._lag
        if self._period is not None:
            cycles = np.floor(levels / self._total)
            levels, lag = (levels - cycles * self._total).clip(0.0, None), self._lag + cycles * self._period
        levels = np.minimum(levels, math.nextafter(self._total, 0))
        pieces = self._sums.searchsorted(levels, "right") - 1
        mass, tilt = (levels - self._sums[pieces]) / self._masses[pieces], self._tilts[pieces]
        divisor = tilt + np.sqrt(np.maximum(tilt * tilt + 4 * (1 - tilt) * mass, 0.0))
        share = np.divide(2 * mass, divisor, out=np.zeros_like(mass), where=divisor > 0)
        inside: Floats = self._knots[pieces] + share * self._widths[pieces]
        return np.minimum(inside, self._knots[pieces + 1]) + lag


def _between(first: float, last: float, share: float) -> float:
    return max(first + (last - first) * share, 0.0)
