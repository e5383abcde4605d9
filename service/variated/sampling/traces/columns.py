"""The stream and the sampler that each column of a trace gets."""

from typing import Any, NamedTuple

from variated.distributions import Resolved
from variated.errors import InvalidInput, located
from variated.fields import shown
from variated.generators import MOST_STREAMS, Source
from variated.limits import Limits
from variated.methods import Sampler
from variated.sampling.address import StreamChoice, check_stream, stream_number
from variated.sampling.traces.recipe import Column, TraceRecipe

_ECHOED = ("stream_name", "start", "autocorrelation", "antithetic", "offset")


class PreparedColumn(NamedTuple):
    """A column that is ready to be drawn."""

    position: int
    spec: Column
    method: str
    resolved: Resolved
    sampler: Sampler
    source: Source

    @property
    def integer(self) -> bool:
        return self.resolved.law.integer and (self.spec.start or 0.0).is_integer()

    def to_json(self, with_stream: bool) -> dict[str, Any]:
        return {
            "name": self.spec.name,
            "distribution": self.spec.distribution.to_json(),
            **({"stream": self.source.where.stream} if with_stream else {}),
            "method": self.method,
            **self.sampler.settings,
            "cumulative": self.spec.cumulative,
            **{field: value for field in _ECHOED if (value := getattr(self.spec, field)) is not None},
        }


def prepare_columns(recipe: TraceRecipe, source: Source, limits: Limits) -> list[PreparedColumn]:
    if not recipe.interleave and (given := _first_given(recipe, "stream", "stream_name")):
        raise InvalidInput(
            f"A {given} for the whole trace needs interleave. Otherwise give each column its own.",
            f"/{given}",
        )
    prepared: list[PreparedColumn] = []
    names: set[str] = set()
    streams: dict[int, Column] = {}
    for position, spec in enumerate(recipe.columns):
        with located(f"/columns/{position}"):
            _check_options(spec, recipe)
            own_source, method = _source_of(spec, recipe, source), spec.method or recipe.method
            if spec.name in names:
                raise InvalidInput(f"Two columns have the name {shown(spec.name)}. Rename one.", "/name")
            names.add(spec.name)
            stream = own_source.where.stream
            if not recipe.interleave and streams.setdefault(stream, spec) is not spec:
                _check_sharing(streams[stream], spec, stream, recipe)
            resolved, sampler = spec.prepare(method, limits, recipe.revision)
            if spec.cumulative and resolved.labels is not None:
                raise InvalidInput("Labels cannot be added up. Drop cumulative.", "/cumulative")
        _check_method(spec, position, method, recipe)
        prepared.append(PreparedColumn(position, spec, method, resolved, sampler, own_source))
    return prepared


def _first_given(model: StreamChoice, *fields: str) -> str | None:
    return next((field for field in fields if getattr(model, field) is not None), None)


def _check_options(spec: Column, recipe: TraceRecipe) -> None:
    if spec.start is not None and not spec.cumulative:
        raise InvalidInput("start is for running sums. Set cumulative, or drop it.", "/start")
    if recipe.interleave:
        if given := _first_given(spec, "stream", "stream_name", "offset"):
            problem = f"Interleaved columns share the trace's {given}. Move it there, or drop interleave."
            raise InvalidInput(problem, f"/{given}")
        if spec.autocorrelation or spec.skip:
            field = "skip" if spec.skip else "autocorrelation"
            raise InvalidInput(f"{field} needs the column's own stream. Drop interleave.", f"/{field}")
    if recipe.design and spec.autocorrelation:
        problem = "A design sets how its rows relate, so they take no autocorrelation. Drop one of the two."
        raise InvalidInput(problem, "/autocorrelation")
    if recipe.design and spec.offset is not None:
        raise InvalidInput("A design's columns keep in step. Give offset for the whole trace.", "/offset")


def _check_method(spec: Column, position: int, method: str, recipe: TraceRecipe) -> None:
    needs = _joining(recipe) or (spec.autocorrelation and "autocorrelation")
    if needs and method != "inversion":
        problem = f"{needs} needs inversion, not {method}. Drop one of the two."
        raise InvalidInput(problem, f"/columns/{position}/method" if spec.method else "/method")


def _joining(recipe: TraceRecipe) -> str | None:
    """The field that sets how the columns relate, if any does."""
    return _first_given(recipe, "correlation", "design")


def _source_of(spec: Column, recipe: TraceRecipe, source: Source) -> Source:
    if spec.antithetic is not None:
        source = source._replace(antithetic=spec.antithetic)
    if recipe.interleave:
        return source
    stream = spec.chosen_stream(source.generator)
    if stream is None:
        stream = stream_number(spec.name) if source.generator.streams == MOST_STREAMS else 0
    check_stream("stream", stream, source.generator.streams)
    offset = source.offset if spec.offset is None else spec.offset
    return source._replace(where=source.where._replace(stream=stream), offset=offset)


def _check_sharing(first: Column, second: Column, stream: int, recipe: TraceRecipe) -> None:
    sharing = f"Columns {shown(first.name)} and {shown(second.name)} share stream {stream}"
    if field := _joining(recipe):
        raise InvalidInput(f"{sharing}, which would spoil the {field}. Give each its own.", "/stream")
    if not all(_first_given(each, "stream", "stream_name") for each in (first, second)):
        raise InvalidInput(
            f"{sharing}, so they would be dependent. Give each its own stream, set interleave, "
            "or name the stream in both if you mean it.",
            "/stream",
        )
