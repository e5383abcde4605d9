"""What a quantile fit is asked."""

import math

import numpy as np
import scipy
from pydantic import Field, field_validator

from variated.distributions.estimation import Sample
from variated.errors import InvalidInput
from variated.fields import Model, require
from variated.fitting.request import Candidates, Observation
from variated.kernels.arrays import floats


class QuantileFitRequest(Model):
    """Percentiles, to find a distribution that has them."""

    levels: list[float] = Field(
        min_length=1, max_length=1000, description="Probabilities, such as 0.1, 0.5 and 0.9"
    )
    values: list[Observation] = Field(
        description="For each level, the value not passed with that probability"
    )
    min: Observation | None = Field(None, description="The least possible value")
    mode: Observation | None = Field(None, description="The likeliest value")
    max: Observation | None = Field(None, description="The greatest possible value")
    candidates: Candidates | None = Field(None, description="Names to try; by default all that suit")

    @field_validator("levels")
    @classmethod
    def _probabilities(cls, levels: list[float]) -> list[float]:
        for place, level in enumerate(levels):
            if not 1e-12 <= level <= 1.0 - 1e-12:
                remedy = "Write 90% as 0.9." if level > 1.0 else "Give the ends as min and max."
                raise InvalidInput(f"A level must lie between 0 and 1, not {level:g}. {remedy}", f"/{place}")
        return levels


class Percentiles:
    """In order, and checked. An absent end is infinite, and an absent mode NaN."""

    def __init__(self, request: QuantileFitRequest) -> None:
        size = len(request.levels)
        require(len(request.values) == size, "values", f"have {size} entries, one for each level")
        order = np.argsort(request.levels)
        self.levels, self.values = floats(request.levels)[order], floats(request.values)[order]
        require(bool((np.diff(self.levels) > 0.0).all()), "levels", "all differ")
        require(bool((np.diff(self.values) > 0.0).all()), "values", "rise as their levels do")
        self.low = -math.inf if request.min is None else request.min
        self.high = math.inf if request.max is None else request.max
        self.mode = math.nan if request.mode is None else request.mode
        require(self.low < self.values[0], "min", "be below every one of values")
        require(self.high > self.values[-1], "max", "be above every one of values")
        require(request.mode is None or self.low <= self.mode <= self.high, "mode", "lie from min to max")

        self.scores = scipy.special.ndtri(self.levels)
        inner = [self.mode] if self.low < self.mode < self.high else []
        known = np.unique([*self.values, *inner])
        if known.size == 1:
            room = min(known[0] - self.low, self.high - known[0], abs(known[0]) or 1.0)
            known = known + 0.5 * room * floats([-1.0, 0.0, 1.0])
        self.span = float(known[-1] - known[0])
        #: A stand-in for data, from which the estimators take their starts.
        self.sample = Sample(known[None], np.ones((1, known.size)))
        #: How fast the values rise with the normal scores of their levels, in spans.
        self.slopes = np.gradient(self.values, self.scores) / self.span if size > 1 else floats(0.5)
