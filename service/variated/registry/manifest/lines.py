"""The kinds of line in a manifest, less their `type`."""

from datetime import datetime, timedelta
from typing import Annotated, Any

from pydantic import AfterValidator, Field

from variated.errors import InvalidInput
from variated.fields import MAX_SAFE_INTEGER, Model, shown
from variated.generators import MOST_STREAMS
from variated.registry.streams.records import EPOCH
from variated.registry.streams.requests import StreamDefinition, stream_name
from variated.registry.studies.records import MOST_VERSIONS, study_name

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


class StudyLine(Model):
    """One version of a study."""

    name: Annotated[str, AfterValidator(study_name)]
    version: int = Field(ge=1, le=MOST_VERSIONS)
    created: str
    document: dict[str, Any]


class EndLine(Model):
    streams: _Count
    draws: _Count
    studies: _Count = 0


def microseconds(time: str, pointer: str) -> int:
    try:
        moment = datetime.fromisoformat(time)
        if 1970 <= moment.year < 9999:
            return (moment - EPOCH) // timedelta(microseconds=1)
    except (ValueError, TypeError):
        pass
    raise InvalidInput(f"{shown(time)} is not a time such as 2026-01-31T12:00:00Z.", pointer)
