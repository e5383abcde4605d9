"""Write a manifest in constant memory, with no transaction open while the reader takes its time.

Ledgers and studies only grow, so a row and the draws or versions that it counts are a true snapshot.
"""

from collections.abc import AsyncGenerator, Callable
from functools import partial
from typing import Any, NamedTuple, TypeVar

import orjson
from sqlalchemy import Connection

from variated.fields import shown
from variated.registry.database.transactions import Database
from variated.registry.manifest import FORMAT, STREAMS_VERSION, STUDIES_VERSION
from variated.registry.streams import store
from variated.registry.streams.records import Stream, iso_time
from variated.registry.streams.requests import ExportSelection
from variated.registry.studies.records import Version
from variated.registry.studies.store import list_studies, read_document

Named = TypeVar("Named", Stream, Version)

_PAGE = 1000


class Export(NamedTuple):
    warnings: list[str]
    pieces: AsyncGenerator[bytes, None]


async def export_manifest(database: Database, owner: str, selection: ExportSelection) -> Export:
    """Reads the first pages before it returns, so that an outage can still be answered as one."""
    chosen: dict[str, Any] = {"owner": owner, "prefix": selection.prefix, "limit": _PAGE}
    read_streams, read_studies = partial(store.list_streams, **chosen), partial(list_studies, **chosen)
    streams = (
        [] if selection.only == "studies" else await database.run("read", partial(read_streams, after=""))
    )
    studies = (
        [] if selection.only == "streams" else await database.run("read", partial(read_studies, after=""))
    )

    async def pieces() -> AsyncGenerator[bytes, None]:
        yield _line(FORMAT, version=STUDIES_VERSION if studies else STREAMS_VERSION)
        counts = {"streams": 0, "draws": 0} | ({"studies": 0} if studies else {})
        async for stream in _paged(database, streams, read_streams):
            # The first release refuses stream_name beside stream.
            async for lines in _stream_lines(
                database, stream if studies else stream._replace(stream_name=None)
            ):
                yield lines
            counts["streams"] += 1
            counts["draws"] += stream.draws
        async for study in _paged(database, studies, read_studies):
            for version in range(1, study.version + 1):
                yield await database.run("read", partial(_study_line, study=study, version=version))
            counts["studies"] += study.version
        yield _line("end", **counts)

    return Export([] if streams or studies else [_nothing_matches(selection)], pieces())


def _nothing_matches(selection: ExportSelection) -> str:
    which = f" whose names start with {shown(selection.prefix)}" if selection.prefix else ""
    return f"The manifest is empty: there are no {selection.only or 'streams or studies'}{which}."


async def _paged(
    database: Database, page: list[Named], read: Callable[..., list[Named]]
) -> AsyncGenerator[Named, None]:
    while page:
        for named in page:
            yield named
        page = await database.run("read", partial(read, after=page[-1].name))


async def _stream_lines(database: Database, stream: Stream) -> AsyncGenerator[bytes, None]:
    yield _line("stream", **stream.to_json(), first_substream=stream.first_substream, shared=stream.shared)
    written = 0
    while written < stream.draws:
        written, lines = await database.run("read", partial(_draw_lines, stream=stream, after=written))
        yield lines


def _draw_lines(connection: Connection, stream: Stream, after: int) -> tuple[int, bytes]:
    entries = store.read_entries(connection, stream, after, _PAGE)
    return entries[-1].draw, b"".join([_line("draw", **entry.to_json(stream)) for entry in entries])


def _study_line(connection: Connection, study: Version, version: int) -> bytes:
    created, text = read_document(connection, study, version)
    document = orjson.Fragment(text)
    return _line("study", name=study.name, version=version, created=iso_time(created), document=document)


def _line(kind: str, **fields: Any) -> bytes:
    return orjson.dumps({"type": kind, **fields}, option=orjson.OPT_APPEND_NEWLINE)
