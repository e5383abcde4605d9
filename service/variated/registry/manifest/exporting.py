"""Write a manifest in constant memory, with no transaction open while the reader takes its time.

A ledger only grows, so a stream's row and the draws that it counts are a true snapshot whenever read.
"""

from collections.abc import AsyncGenerator
from functools import partial
from typing import Any

import orjson
from sqlalchemy import Connection

from variated.registry.database.transactions import Database
from variated.registry.manifest import FORMAT, VERSION
from variated.registry.streams import store
from variated.registry.streams.records import Stream

_PAGE = 1000


async def export_manifest(database: Database, owner: str, prefix: str) -> AsyncGenerator[bytes, None]:
    read_streams = partial(store.list_streams, owner=owner, prefix=prefix, limit=_PAGE)
    # Read before the first byte, so that an outage can still be answered as one.
    page = await database.run("read", partial(read_streams, after=""))
    yield _line({"type": FORMAT, "version": VERSION})
    streams = draws = 0
    while page:
        for stream in page:
            origin = {"first_substream": stream.first_substream, "shared": stream.shared}
            yield _line({"type": "stream", **stream.to_json(), **origin})
            written = 0
            while written < stream.draws:
                written, lines = await database.run(
                    "read", partial(_draw_lines, stream=stream, after=written)
                )
                yield lines
            streams, draws = streams + 1, draws + written
        page = await database.run("read", partial(read_streams, after=page[-1].name))
    yield _line({"type": "end", "streams": streams, "draws": draws})


def _draw_lines(connection: Connection, stream: Stream, after: int) -> tuple[int, bytes]:
    entries = store.read_entries(connection, stream, after, _PAGE)
    return entries[-1].draw, b"".join([_line({"type": "draw", **entry.to_json(stream)}) for entry in entries])


def _line(record: dict[str, Any]) -> bytes:
    return orjson.dumps(record, option=orjson.OPT_APPEND_NEWLINE)
