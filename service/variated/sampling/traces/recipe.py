"""The request for a trace, and the stream and sampler that each column gets from it."""

from typing import Any, NamedTuple

from pydantic import Field

from variated.distributions import Resolved
from variated.errors import InvalidInput, located
from variated.fields import MAX_SAFE_INTEGER, shown
from variated.generators import MOST_STREAMS, Source
from variated.limits import Limits
from variated.methods import Sampler
from variated.sampling.address import Address, StreamChoice, check_stream, stream_number
from variated.sampling.recipe import DistributionAndMethod, DrawOptions, MethodName

MOST_COLUMNS = 1000


class Column(StreamChoice, DistributionAndMethod):
    """One column of a trace. Its stream is named after it unless it gives another."""

    name: str = Field(min_length=1, max_length=1024, description="The column's heading")
    cumulative: bool = Field(False, description="Give running sums, such as arrival times from gaps")
    start: float | None = Field(None, description="What a cumulative column's sums start from; 0 if absent")
    method: MethodName | None = Field(None, description="In place of the trace's `method`")
    antithetic: bool | None = Field(None, description="In place of the trace's `antithetic`")
    offset: int | None = Field(
        None, ge=0, le=MAX_SAFE_INTEGER, description="In place of the trace's `offset`"
    )


class TraceRecipe(DrawOptions, Address):
    """A table of variates."""

    columns: list[Column] = Field(min_length=1, max_length=MOST_COLUMNS, description="The columns, in order")
    count: int = Field(1, ge=0, description="How many rows")
    method: MethodName = Field("inversion", description="The method of columns that give none")
    interleave: bool = Field(False, description="All columns share the trace's stream, row by row")
    correlation: list[list[float]] | None = Field(
        None, description="Spearman correlations between the columns, imposed by a Gaussian copula"
    )


class PreparedColumn(NamedTuple):
    """A column that is ready to be drawn."""

    column: Column
    method: str
    resolved: Resolved
    sampler: Sampler
    source: Source

    def to_json(self, with_stream: bool) -> dict[str, Any]:
        column = self.column
        optional = {"start": column.start, "antithetic": column.antithetic, "offset": column.offset}
        return {
            "name": column.name,
            "distribution": column.distribution.to_json(),
            **({"stream": self.source.where.stream} if with_stream else {}),
            "method": self.method,
            **self.sampler.settings,
            "cumulative": column.cumulative,
            **{name: value for name, value in optional.items() if value is not None},
        }


def lanes_of(recipe: TraceRecipe, source: Source, limits: Limits) -> list[PreparedColumn]:
    if not recipe.interleave and (given := _first_given(recipe, "stream", "stream_name")):
        raise InvalidInput(
            f"A {given} for the whole trace needs interleave. Otherwise give each column its own.",
            f"/{given}",
        )
    lanes: list[PreparedColumn] = []
    for index, column in enumerate(recipe.columns):
        with located(f"/columns/{index}"):
            if column.start is not None and not column.cumulative:
                raise InvalidInput("start is for running sums. Set cumulative, or drop it.", "/start")
            own_source, method = _source_of(column, recipe, source), column.method or recipe.method
            _check_apart(column, own_source, lanes, recipe)
            lanes.append(PreparedColumn(column, method, *column.prepare(method, limits), own_source))
    return lanes


def _first_given(model: StreamChoice, *fields: str) -> str | None:
    return next((field for field in fields if getattr(model, field) is not None), None)


def _source_of(column: Column, recipe: TraceRecipe, source: Source) -> Source:
    if column.antithetic is not None:
        source = source._replace(antithetic=column.antithetic)
    if recipe.interleave:
        if given := _first_given(column, "stream", "stream_name", "offset"):
            problem = f"Interleaved columns share the trace's {given}. Move it there, or drop interleave."
            raise InvalidInput(problem, f"/{given}")
        return source
    stream = column.chosen_stream(source.generator)
    if stream is None:
        stream = stream_number(column.name) if source.generator.streams == MOST_STREAMS else 0
    check_stream("stream", stream, source.generator.streams)
    offset = source.offset if column.offset is None else column.offset
    return source._replace(where=source.where._replace(stream=stream), offset=offset)


def _check_apart(column: Column, source: Source, earlier: list[PreparedColumn], recipe: TraceRecipe) -> None:
    for lane in earlier:
        if lane.column.name == column.name:
            raise InvalidInput(f"Two columns have the name {shown(column.name)}. Rename one.", "/name")
        if recipe.interleave or lane.source.where.stream != source.where.stream:
            continue
        sharing = (
            f"Columns {shown(lane.column.name)} and {shown(column.name)} share stream {source.where.stream}"
        )
        if recipe.correlation is not None:
            raise InvalidInput(f"{sharing}, which would spoil the correlation. Give each its own.", "/stream")
        if not all(_first_given(each, "stream", "stream_name") for each in (column, lane.column)):
            raise InvalidInput(
                f"{sharing}, so they would be dependent. Give each its own stream, set interleave, "
                "or name the stream in both if you mean it.",
                "/stream",
            )
