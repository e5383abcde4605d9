"""Responses that describe a distribution or a sample."""

from pydantic import BaseModel, Field

from variated.api.schemas.values import NextOffset, PointMasses, Warnings
from variated.distributions import Distribution
from variated.sampling import Recipe


class Moments(BaseModel):
    """Each is absent where it is infinite or undefined."""

    mean: float | None = Field(None, description="The mean")
    variance: float | None = Field(None, description="The variance")
    sd: float | None = Field(None, description="The standard deviation")
    min: float | None = Field(None, description="The least value")
    max: float | None = Field(None, description="The greatest value")


class Truncation(BaseModel):
    """Where a distribution is cut, and how much that removes."""

    lower: float | None = Field(None, description="The lower bound, inclusive")
    upper: float | None = Field(None, description="The upper bound, inclusive")
    lower_tail: float = Field(description="The mass really cut off below")
    upper_tail: float = Field(description="The mass really cut off above")


class MethodTraits(BaseModel):
    """One way to draw from a distribution."""

    name: str = Field(description="The value of `method`")
    exact: bool = Field(description="Whether it draws from the distribution itself, not an approximation")
    synchronized: bool = Field(description="Whether it uses exactly one uniform a variate")
    monotone: bool = Field(description="Whether the variate rises with the uniform")
    uniforms: float = Field(description="The mean number of uniforms a variate")


class Description(Moments):
    """A distribution's moments, support, truncation and methods."""

    distribution: Distribution = Field(description="The distribution, as it was understood")
    discrete: bool = Field(description="Whether it has masses rather than a density")
    integer: bool = Field(description="Whether all its values are whole numbers")
    truncation: Truncation | None = Field(None, description="Absent if the distribution is not truncated")
    methods: list[MethodTraits] = Field(description="The methods that can draw from it")
    point_masses: PointMasses | None = None
    usual: Distribution | None = Field(None, description="The same distribution by its usual parameters")
    equivalents: list[Distribution] | None = Field(
        None, description="The same distribution by each group of `alternatives` that can state it"
    )


class Histogram(BaseModel):
    """Each bin includes its lower edge, and the last its upper edge too."""

    edges: list[float] = Field(description="One more than there are bins")
    counts: list[int] = Field(description="The sample's count in each bin")
    expected: list[float] = Field(description="The count that the distribution expects in each bin")
    below: int = Field(description="Values below the first edge")
    above: int = Field(description="Values above the last edge")
    expected_below: float = Field(description="The count expected below the first edge")
    expected_above: float = Field(description="The count expected above the last edge")


class Fit(BaseModel):
    """A goodness-of-fit test of the sample against its distribution."""

    test: str = Field(description="The test's name")
    statistic: float = Field(description="Its statistic")
    df: int = Field(description="Its degrees of freedom")
    p_value: float = Field(
        description="The chance of a statistic this large, if the sample is from the distribution"
    )


class Summary(BaseModel):
    """A sample beside its distribution."""

    recipe: Recipe = Field(description="The draw that was summarised; /v1/variates gives its values")
    next_offset: NextOffset
    warnings: Warnings = None
    count: int = Field(description="The size of the sample")
    discrete: bool = Field(description="Whether the distribution has masses rather than a density")
    sample: Moments = Field(description="Of the sample")
    theory: Moments = Field(description="Of the distribution")
    histogram: Histogram = Field(description="Counts beside those expected")
    point_masses: PointMasses | None = None
    fit: Fit | None = Field(None, description="Absent if the sample is too small to test")
