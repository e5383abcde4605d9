"""Evaluating a parsed formula, and finding every place where it might do something sudden."""

from collections.abc import Callable, Iterator
from functools import reduce

import numpy as np

from variated.errors import InvalidInput
from variated.kernels.arrays import Flags, Floats
from variated.laws.formula import extended, pairs
from variated.laws.formula.extended import Extended
from variated.laws.formula.pairs import Pair
from variated.laws.formula.parser import Operation
from variated.laws.numerics.intervals import divide

_FUNCTIONS: dict[str, tuple[Callable[..., Pair], Callable[..., Extended]]] = {
    "+": (pairs.add, extended.add),
    "-": (pairs.subtract, extended.subtract),
    "*": (pairs.multiply, extended.multiply),
    "/": (pairs.divide, extended.divide),
    "^": (pairs.power, extended.power),
    "^constant": (pairs.constant_power, extended.constant_power),
    "negate": (pairs.negate, extended.negate),
    "min": (pairs.minimum, extended.minimum),
    "max": (pairs.maximum, extended.maximum),
    "abs": (pairs.absolute, extended.absolute),
    "sqrt": (pairs.sqrt, extended.sqrt),
    "exp": (pairs.exp, extended.exp),
    "log": (pairs.log, extended.log),
    "sin": (pairs.sin, extended.sin),
    "cos": (pairs.cos, extended.cos),
}
_CONSTANTS = {"pi": pairs.PI, "e": pairs.E}
_ROUNDING = 2.3e-16
_FIRST_CELLS = 1024
_ROUNDS = 24
# Points times operations in one pass of the survey.
_MOST_WORK = 2_000_000


def _apply(symbol: str, operands: list[Pair], x: Pair) -> Pair:
    if operands:
        return _FUNCTIONS[symbol][0](*operands)
    return x if symbol == "x" else _CONSTANTS.get(symbol) or pairs.decimal(symbol)


def evaluate(operations: list[Operation], x: Pair) -> tuple[Floats, Floats]:
    """The values, and the powers of two that they are to be multiplied by, which here are all 0."""
    stack: list[Pair] = []
    for symbol, count in operations:
        start = len(stack) - count
        stack[start:] = [_apply(symbol, stack[start:], x)]
    return stack[0].high + np.zeros(x.high.size), np.zeros(x.high.size)


def evaluate_extended(operations: list[Operation], x: Pair) -> tuple[Floats, Floats]:
    """As `evaluate`, but slower, and with no part of the formula underflowing or overflowing."""
    stack: list[Extended] = []
    for symbol, count in operations:
        start = len(stack) - count
        value = _FUNCTIONS[symbol][1](*stack[start:]) if count else extended.extend(_apply(symbol, [], x))
        stack[start:] = [value]
    return stack[0].fraction.high + np.zeros(x.high.size), stack[0].exponent + np.zeros(x.high.size)


def _parts(operations: list[Operation], x: Pair) -> Iterator[tuple[Floats, Floats]]:
    """Each part of the formula at x, with a rough measure of its rounding error, relative to its value."""
    stack: list[Pair] = []
    noises: list[Floats] = []
    for symbol, count in operations:
        start = len(stack) - count
        operands, inherited = stack[start:], noises[start:]
        value = _apply(symbol, operands, x)
        noise = reduce(np.fmax, inherited, np.full(x.high.size, _ROUNDING))
        if symbol in ("+", "-", "min", "max"):
            # Where min or max switches, the difference of its operands changes sign.
            combined = (value if symbol in ("+", "-") else pairs.subtract(*operands)).high
            error = abs(operands[0].high) * inherited[0] + abs(operands[1].high) * inherited[1]
            cancelled = np.where(combined != 0.0, error / abs(combined), _ROUNDING)
            yield combined, cancelled
            noise = cancelled if symbol in ("+", "-") else noise
        else:
            yield value.high, noise
        stack[start:], noises[start:] = [value], [noise]


def _eventful_cells(values: Floats, noise: Floats) -> Flags:
    """The cells in which the values change sign, or beside which they turn by more than rounding."""
    cells: Flags = np.sign(values[:-1]) * np.sign(values[1:]) < 0.0
    cells |= (values[:-1] == 0.0) != (values[1:] == 0.0)
    cells &= ~(np.maximum(noise[:-1], noise[1:]) > 0.1)
    rises = np.diff(values)
    errors = np.nan_to_num(4.0 * noise * abs(values), posinf=0.0)
    blur = 1e-13 * abs(values[1:-1]) + errors[:-2] + errors[1:-1] + errors[2:] + 1e-290
    visible = np.maximum(abs(rises[:-1]), abs(rises[1:])) > blur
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
        for part, noise in _parts(operations, Pair(grid, np.zeros(1))):
            if part.size > 1:
                eventful |= _eventful_cells(part, noise)
        lefts, rights = grid[:-1][eventful], grid[1:][eventful]
        finer = np.union1d(grid, divide(lefts, rights, np.full(lefts.size, 5), 0)[0])
        if finer.size == grid.size:
            break
        grid = finer
    return grid
