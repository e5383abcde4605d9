"""The time to absorption of a Markov chain, by uniformisation and squaring.

No term is ever negative, so equal, nearly equal and very different rates all keep their relative accuracy.
"""

import numpy as np

from variated.fields import require
from variated.kernels.arrays import Flags, Floats
from variated.kernels.matrices import product
from variated.kernels.portable import exp, log, total
from variated.laws.law import Law
from variated.laws.standard_density import StandardDensity
from variated.laws.transformed import TransformedLaw
from variated.laws.transforms import Exp

MOST_PHASES = 100
_EXTRA_TERMS = 22
_MOST_DOUBLINGS = 100
_DOUBLINGS_IN_TAIL = 50
_POINTS_AT_ONCE = 4096
_LOG_TWO = 0.6931471805599453


def _row_sums(matrix: Floats) -> Floats:
    return product(matrix, np.ones((matrix.shape[1], 1)))[:, 0]


def _reachable(start: Flags, links: Flags) -> Flags:
    for _ in range(start.size):
        start = start | links[start].any(axis=0)
    return start


class _LogAbsorption(StandardDensity):
    """ln of the time, in units where the quickest phase has rate 1. `jumps` is one step, absorption last."""

    width = 0.5

    def __init__(self, initial: Floats, jumps: Floats, field: str) -> None:
        size = initial.size
        self.cost = 4 + size * size // 8
        self._exits = jumps[:size, size:]
        walks = [np.append(initial, 0.0)[None, :]]
        for _ in range(size + _EXTRA_TERMS):
            walks.append(product(walks[-1], jumps))
        self._walks = np.concatenate(walks)[:, :size]
        self.first_exits = product(self._walks, self._exits)[:, 0]
        self._doublings = self._square(jumps, field)

    def _square(self, jumps: Floats, field: str) -> list[tuple[Floats, float]]:
        """The transition matrices for times 1, 2, 4…, each with the logarithm of a factor taken out."""
        size = len(jumps) - 1
        matrix = term = np.eye(size + 1)
        for order in range(1, size + _EXTRA_TERMS):
            term = product(term, jumps) / order
            matrix = matrix + term
        doublings = []
        while (matrix := matrix / _row_sums(matrix)[:, None])[:size, size].min() < 0.99:
            # Making each row sum to 1 again stops rounding from compounding where a phase is slow to leave.
            doublings.append((matrix[:size, :size], 0.0))
            matrix = product(matrix, matrix)
            slow = len(doublings) > _MOST_DOUBLINGS
            require(not slow, field, "keep the slowest and quickest times within the supported ratio of 1e30")
        self.landmarks = tuple(_LOG_TWO * step for step in range(len(doublings) + 1))
        matrix, log_factor = matrix[:size, :size], 0.0
        for _ in range(_DOUBLINGS_IN_TAIL):
            largest = float(matrix.max()) or 1.0
            matrix, log_factor = matrix / largest, log_factor + log(largest)
            doublings.append((matrix, log_factor))
            matrix, log_factor = product(matrix, matrix), 2.0 * log_factor
        return doublings

    def log_density(self, t: Floats) -> Floats:
        logs = np.full(t.size, -np.inf)
        early = t < 0.0
        logs[early] = self._early(t[early])
        later = np.flatnonzero(~early & (t < _LOG_TWO * (len(self._doublings) - 0.5)))
        for first in range(0, later.size, _POINTS_AT_ONCE):
            some = later[first : first + _POINTS_AT_ONCE]
            logs[some] = self._later(exp(t[some]))
        logs += t
        return logs

    def _early(self, t: Floats) -> Floats:
        """The series in the number of jumps, with its leading power kept as a logarithm."""
        time, fewest = exp(t), int(np.argmax(self.first_exits > 0.0))
        series = np.zeros(t.size)
        for jumps in range(self.first_exits.size - 1, fewest - 1, -1):
            series = self.first_exits[jumps] + series * time / (jumps + 1.0)
        return fewest * t - total(log(np.arange(1.0, fewest + 1.0))) - time + log(series)

    def _later(self, time: Floats) -> Floats:
        whole = np.floor(time)
        rest = time - whole
        weights = np.ones((time.size, len(self._walks)))
        for jumps in range(1, len(self._walks)):
            weights[:, jumps] = weights[:, jumps - 1] * rest / jumps
        state, logs = product(weights, self._walks), -rest
        for matrix, log_factor in self._doublings:
            if not whole.any():
                break
            half = np.floor(0.5 * whole)
            odd, whole = whole > 2.0 * half, half
            state[odd] = product(state[odd], matrix)
            logs[odd] += log_factor
        return logs + log(product(state, self._exits)[:, 0])


def absorption_law(initial: Floats, moves: Floats, exits: Floats, field: str) -> Law:
    """`moves` holds the rates between phases, and `exits` those of absorption. Errors point at `field`."""
    visited = _reachable(initial > 0.0, moves > 0.0)
    initial, moves, exits = initial[visited], moves[np.ix_(visited, visited)], exits[visited]
    require(bool(_reachable(exits > 0.0, moves.T > 0.0).all()), field, "let every phase lead to absorption")
    size = initial.size
    jumps = np.zeros((size + 1, size + 1))
    jumps[:size, :size], jumps[:size, size] = moves, exits
    leaving = _row_sums(jumps)
    quickest = float(leaving.max())
    np.fill_diagonal(jumps, quickest - leaving)
    core = _LogAbsorption(initial, jumps / quickest, field)
    law = TransformedLaw(core, Exp(1.0 / quickest), ends=(total(initial * exits), 0.0))
    law.nbytes += 8 * (size + 8) * (size + 8) * (_MOST_DOUBLINGS + _DOUBLINGS_IN_TAIL)
    return law
