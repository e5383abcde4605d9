"""Evaluating a parsed formula, and finding every place where it might do something sudden."""

from collections.abc import Callable, Iterator

import numpy as np

from variated.distributions.formula import pairs
from variated.distributions.formula.pairs import Pair
from variated.distributions.formula.parser import Operation
from variated.distributions.numerics.intervals import divide
from variated.errors import InvalidInput
from variated.kernels.arrays import Flags, Floats

_FUNCTIONS: dict[str, Callable[..., Pair]] = {
    "+": pairs.add,
    "-": pairs.subtract,
    "*": pairs.multiply,
    "/": pairs.divide,
    "negate": pairs.negate,
    "min": pairs.minimum,
    "max": pairs.maximum,
    "abs": pairs.absolute,
    "sqrt": pairs.sqrt,
    "exp": pairs.exp,
    "log": pairs.log,
    "sin": pairs.sin,
    "cos": pairs.cos,
}
_FIRST_CELLS = 1024
_ROUNDS = 24
# Points times operations in one pass of the survey.
_MOST_WORK = 1_500_000


def _parts(operations: list[Operation], x: Pair) -> Iterator[Floats]:
    """Every part of the formula at x, the whole last. Where min or max switches, a part changes sign."""
    names = {"x": x, "pi": pairs.PI, "e": pairs.E}
    values: list[Pair] = []
    constant: list[bool] = []
    for symbol, count in operations:
        start = len(values) - count
        operands, fixed = values[start:], constant[start:]
        del values[start:], constant[start:]
        if symbol in ("min", "max"):
            yield pairs.subtract(*operands).high
        if not count:
            values.append(names.get(symbol) or pairs.decimal(symbol))
        elif symbol == "^":
            values.append(pairs.power(operands[0], operands[1], fixed[1]))
        else:
            values.append(_FUNCTIONS[symbol](*operands))
        constant.append(symbol != "x" and all(fixed))
        yield values[-1].high


def evaluate(operations: list[Operation], x: Pair) -> Floats:
    result = np.empty(x.high.size)
    for part in _parts(operations, x):
        result[:] = part
    return result


def _eventful_cells(values: Floats) -> Flags:
    """The cells in which the values change sign, or beside which they turn by more than rounding."""
    cells: Flags = np.sign(values[:-1]) * np.sign(values[1:]) < 0.0
    cells |= (values[:-1] == 0.0) != (values[1:] == 0.0)
    rises = np.diff(values)
    visible = np.maximum(abs(rises[:-1]), abs(rises[1:])) > 1e-13 * abs(values[1:-1]) + 1e-290
    turns = (np.sign(rises[:-1]) != np.sign(rises[1:])) & visible
    cells[:-1] |= turns
    cells[1:] |= turns
    return cells


def survey(operations: list[Operation], low: float, high: float) -> Floats:
    """Rising points that close in on each zero and turning point of each part of the formula.

    A spike too narrow for any even grid still comes from such a point, as in exp(-1e12*(x - 0.3)^2).
    """
    even = low + (high - low) * (np.arange(_FIRST_CELLS) / _FIRST_CELLS)
    grid = np.unique(np.append(even, [high, min(max(0.0, low), high)]))
    for _ in range(_ROUNDS):
        if grid.size * len(operations) > _MOST_WORK:
            raise InvalidInput(
                "pdf has too many turns to follow. Narrow the range, or use a histogram.", "/pdf"
            )
        eventful = np.zeros(grid.size - 1, bool)
        for part in _parts(operations, Pair(grid, np.zeros(1))):
            if part.size > 1:
                eventful |= _eventful_cells(part)
        lefts, rights = grid[:-1][eventful], grid[1:][eventful]
        finer = np.union1d(grid, divide(lefts, rights, np.full(lefts.size, 5), 0)[0])
        if finer.size == grid.size:
            break
        grid = finer
    return grid
