"""Responses with values in them."""

from typing import Annotated

from pydantic import BaseModel, Field

from variated.sampling import Recipe
from variated.sampling.arrivals import ArrivalsRecipe
from variated.sampling.traces import TraceRecipe

NextOffset = Annotated[int, Field(description="The position after the last uniform used")]
Warnings = Annotated[list[str] | None, Field(description="Reasons for care, if there are any")]
Labels = Annotated[list[str] | None, Field(description="For `categorical`: the value i stands for labels[i]")]


class Variates(BaseModel):
    """A batch of variates."""

    recipe: Recipe = Field(description="Post this unchanged to get the same values")
    next_offset: NextOffset
    warnings: Warnings = None
    labels: Labels = None
    values: list[float] = Field(description="Whole numbers, for a distribution on the integers")


class PointMasses(BaseModel):
    """The values that have a probability of their own, in a distribution that is not discrete."""

    values: list[float] = Field(description="Rising; the 1,000 heaviest")
    probabilities: list[float] = Field(description="The probability of each")
    total: float = Field(description="The probability of all point masses, listed or not")
    counts: list[int] | None = Field(None, description="In a summary, the sample's values on each")


class FunctionValues(BaseModel):
    """A function's value at each point."""

    values: list[float] = Field(description="An infinite value is written as ±1.7976931348623157e308")
    infinite: list[int] | None = Field(None, description="The positions of infinite values, from 0")
    masses: list[float] | None = Field(None, description="P(X = x) at each point, beside `point_masses`")
    point_masses: PointMasses | None = None


class ColumnValues(BaseModel):
    """One column of a trace."""

    name: str = Field(description="The column's name")
    labels: Labels = None
    values: list[float] = Field(description="One value a row")


class Trace(BaseModel):
    """A synthetic workload."""

    recipe: TraceRecipe = Field(description="Post this unchanged to get the same trace")
    next: TraceRecipe = Field(description="Post this to continue the trace, running sums included")
    next_offset: int | None = Field(
        None, description="The position after the last uniform used; absent if the columns differ"
    )
    achieved_correlation: list[list[float]] | None = Field(
        None, description="The Spearman correlations that the columns have under `correlation`"
    )
    warnings: Warnings = None
    columns: list[ColumnValues] = Field(description="In the order asked for")


class Arrivals(BaseModel):
    """The event times of a Poisson process."""

    recipe: ArrivalsRecipe = Field(description="Post this unchanged to get the same times")
    next_offset: NextOffset
    next: ArrivalsRecipe = Field(description="Continues the same realisation, once given a later `end`")
    warnings: Warnings = None
    values: list[float] = Field(description="The times, rising")
