import math
from typing import ClassVar

import numpy as np
from pydantic import Field

from variated.distributions.domains import Probability, Real
from variated.distributions.model import Distribution
from variated.fields import require
from variated.kernels.arrays import floats
from variated.kernels.masses import from_weights
from variated.laws.absorption import MOST_PHASES, absorption_law
from variated.laws.law import Law

_ROUNDING = 1e-14


class PhaseType(Distribution):
    """The time until a Markov chain is absorbed: F(x) = 1 − initial·e^(transitions·x)·1."""

    example: ClassVar = {"initial": [0.7, 0.3], "transitions": [[-3, 2], [0.5, -1]]}

    initial: list[Probability] = Field(
        min_length=1, max_length=MOST_PHASES, description="The chance to start in each phase; they sum to 1."
    )
    transitions: list[list[Real]] = Field(
        description="The sub-generator matrix: rates between phases, with minus each total on the diagonal."
    )

    def check(self) -> None:
        size = len(self.initial)
        require(abs(math.fsum(self.initial) - 1.0) <= 1e-6, "initial", "sum to 1")
        square = len(self.transitions) == size and all(len(row) == size for row in self.transitions)
        require(square, "transitions", f"have {size} rows of {size} entries, to match initial")

    def law(self) -> Law:
        moves = floats(self.transitions)
        leaving = -moves.diagonal()
        np.fill_diagonal(moves, 0.0)
        exits = -floats([math.fsum(row) for row in self.transitions])
        require(bool((moves >= 0.0).all()), "transitions", "have no negative rate off the diagonal")
        require(
            bool((exits >= -_ROUNDING * leaving).all()), "transitions", "have no row that sums to above 0"
        )
        exits[abs(exits) <= _ROUNDING * leaving] = 0.0
        return absorption_law(from_weights(floats(self.initial)).mass, moves, exits, "transitions")
