"""The kinds of line in a version 1 manifest, less their `type`."""

from datetime import datetime, timedelta
from typing import Annotated, Any

from pydantic import AfterValidator, Field

from variated.errors import InvalidInput
from variated.fields import MAX_SAFE_INTEGER, Model, shown
from variated.generators import MOST_STREAMS
from variated.registry.streams.records import EPOCH
from variated.registry.streams.requests import StreamDefinition, stream_name

_Count = Annotated[int, Field(ge=0, le=MAX_SAFE_INTEGER)]


class Header(Model):
    version: int


class StreamLine(StreamDefinition):
    """Here `substream` is the cursor's."""

    name: Annotated[str, AfterValidator(stream_name)]
    stream: int = Field(ge=0, lt=MOST_STREAMS)
    offset: _Count
    draws: _Count
    created: str
    first_substream: int = Field(ge=0, lt=MOST_STREAMS)
    shared: bool


class DrawLine(Model):
    draw: _Count
    recipe: dict[str, Any]
    next_offset: _Count
    time: str


class Start(Model):
    """The one field of a draw's recipe that differs from line to line."""

    offset: _Count


class EndLine(Model):
    streams: _Count
    draws: _Count


def microseconds(time: str, pointer: str) -> int:
    try:
        moment = datetime.fromisoformat(time)
        if 1970 <= moment.year < 9999:
            return (moment - EPOCH) // timedelta(microseconds=1)
    except (ValueError, TypeError):
        pass
    raise InvalidInput(f"{shown(time)} is not a time such as 2026-01-31T12:00:00Z.", pointer)
