"""How one family of distributions is fitted to observations."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from enum import Enum, auto
from typing import Any

from variated.distributions.estimation.curves import Curve, Numbers
from variated.distributions.estimation.sample import Sample

Parameters = dict[str, Numbers]


class Support(Enum):
    """The observations that a family can take: strictly between `low` and `high`."""

    REAL = -math.inf, math.inf, False, "any numbers"
    POSITIVE = 0.0, math.inf, False, "values above 0"
    UNIT = 0.0, 1.0, False, "values between 0 and 1"
    INTEGERS = -math.inf, math.inf, True, "whole numbers"
    COUNTS = -1.0, math.inf, True, "whole numbers from 0"
    RANKS = 0.0, math.inf, True, "whole numbers from 1"
    BINARY = -1.0, 2.0, True, "only 0 and 1"

    def __init__(self, low: float, high: float, discrete: bool, words: str) -> None:
        self.low, self.high, self.discrete, self.words = low, high, discrete, words

    def holds(self, sample: Sample) -> bool:
        return bool(self.low < sample.low.item() and sample.high.item() < self.high)


class Kind(Enum):
    """Where a parameter is searched for."""

    POSITIVE = auto()
    REAL = auto()
    SHARE = auto()  # between 0 and 1
    POSITION = auto()  # anywhere, in the data's units
    BELOW = auto()  # under the least observation
    ABOVE = auto()  # over the greatest
    FIXED = auto()  # at its start


def on_request(sample: Sample) -> bool:
    """The `suits` of a family that is fitted only when it is named."""
    return False


@dataclass(frozen=True)
class Estimator:
    """Its parameters are those that `start` names. They need not be the distribution's own."""

    support: Support
    start: Callable[[Sample], Parameters]
    """First guesses. A column of values gives several starting points."""
    curve: Callable[..., Curve] | None = None
    """From arrays of parameters to formulas. Without it the law is used, which is far slower."""
    fields: Callable[..., dict[str, Any]] = dict
    """From the parameters to the distribution's fields."""
    kinds: Mapping[str, Kind] = field(default_factory=dict)
    """Of the parameters that are not `Kind.POSITIVE`."""
    logpdf: Callable[..., Numbers] | None = None
    """Of x and the parameters. In place of `curve`, where the tails have no formula."""
    exact: bool = False
    """Whether `start` is the maximum for data without censoring. It is then given many rows at once."""
    regular: bool = True
    """False if the maximum may rightly lie at a corner or an edge."""
    whole: str | None = None
    """A parameter that must end up a whole number."""
    suits: Callable[[Sample], bool] = lambda sample: True
    """Whether it is tried when the request names no candidates."""
    shifts: bool = False
    """Whether it is also tried with a shift."""
    mixes: bool = False
    """Whether it is also tried as one of two components."""
    otherwise: "Estimator | None" = None
    """For data outside `support`, or that this does not suit."""

    def kind(self, name: str) -> Kind:
        return self.kinds.get(name, Kind.POSITIVE)

    def fixing(self, values: Parameters) -> "Estimator":
        return replace(
            self,
            start=lambda sample: self.start(sample) | values,
            kinds={**self.kinds, **dict.fromkeys(values, Kind.FIXED)},
            exact=False,
        )
