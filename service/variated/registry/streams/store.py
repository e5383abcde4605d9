"""Queries on streams and ledgers, for either database. Each costs the same however long a ledger is."""

from collections.abc import Sequence

from sqlalchemy import ColumnElement, Connection, bindparam, select

from variated.registry.database.tables import draws, streams
from variated.registry.streams.records import HOUR, Entry, Stream, hidden_owner, no_such_stream, now

PAGE_BYTES = 4 << 20
# No name holds this character, and every other sorts before it.
_LAST_CHARACTER = "\U0010ffff"

_NAMED = select(streams).where(streams.c.owner == bindparam("owner"), streams.c.name == bindparam("name"))
_IN_RANGE = (
    draws.c.stream_id == bindparam("stream_id"),
    draws.c.draw > bindparam("after"),
    draws.c.draw <= bindparam("last"),
)
_SIZES = select(draws.c.order_size).where(*_IN_RANGE).order_by(draws.c.draw)
_ENTRIES = select(draws).where(*_IN_RANGE).order_by(draws.c.draw)


def find_stream(connection: Connection, owner: str, name: str) -> Stream | None:
    row = connection.execute(_NAMED, {"owner": owner, "name": name}).first()
    return None if row is None else Stream(*row)


def get_stream(connection: Connection, owner: str, name: str) -> Stream:
    stream = find_stream(connection, owner, name)
    if stream is None:
        raise no_such_stream(name)
    return stream


def in_page(name: ColumnElement[str], prefix: str, after: str) -> ColumnElement[bool]:
    # A range, because LIKE has wildcards and ignores case in SQLite.
    return (name > after if after >= prefix else name >= prefix) & (name < prefix + _LAST_CHARACTER)


def list_streams(connection: Connection, owner: str, prefix: str, after: str, limit: int) -> list[Stream]:
    query = select(streams).where(streams.c.owner == owner, in_page(streams.c.name, prefix, after))
    return [Stream(*row) for row in connection.execute(query.order_by(streams.c.name).limit(limit))]


def name_at_address(connection: Connection, stream: Stream) -> str | None:
    """The name of one of its owner's streams that has the same uniforms as `stream`."""
    alike = streams.c.owner == stream.owner, streams.c.address == stream.address
    name: str | None = connection.scalar(select(streams.c.name).where(*alike).limit(1))
    return name


def namesakes(connection: Connection, owners: Sequence[str], given: Sequence[Stream]) -> list[Stream]:
    """The streams of these owners that have the name of one in `given`."""
    query = select(streams).where(streams.c.owner.in_(owners), streams.c.name.in_([s.name for s in given]))
    return [Stream(*row) for row in connection.execute(query)]


def rivals(connection: Connection, owners: Sequence[str], given: Sequence[Stream]) -> list[Stream]:
    """The streams of these owners that have the uniforms of one in `given`, where neither means to share."""
    addresses = [stream.address for stream in given if not stream.shared]
    query = select(streams).where(streams.c.owner.in_(owners), streams.c.address.in_(addresses))
    return [Stream(*row) for row in connection.execute(query.where(~streams.c.shared))]


def add_streams(connection: Connection, new: Sequence[Stream]) -> None:
    if new:
        connection.execute(streams.insert(), [stream._asdict() for stream in new])


def hide_stream(connection: Connection, owner: str, name: str) -> None:
    """Delete a stream at once. Its rows stay for an hour, so that an export under way can finish."""
    named = streams.update().where(streams.c.owner == owner, streams.c.name == name)
    if not connection.execute(named.values(owner=hidden_owner(), expires=now() + HOUR)).rowcount:
        raise no_such_stream(name)


def add_entries(connection: Connection, entries: Sequence[Entry]) -> None:
    if entries:
        connection.execute(draws.insert(), [entry._asdict() for entry in entries])


def read_entries(connection: Connection, stream: Stream, after: int, limit: int) -> list[Entry]:
    """The draws after number `after`, up to those that `stream` knows of. Long recipes shorten the page."""
    span = {"stream_id": stream.id, "after": after, "last": min(after + limit, stream.draws)}
    if limit > 1:
        size = 0
        for count, order_size in enumerate(connection.scalars(_SIZES, span).all(), 1):
            size += order_size
            if size >= PAGE_BYTES:
                span["last"] = after + count
                break
    entries = [Entry(*row) for row in connection.execute(_ENTRIES, span).all()]
    if len(entries) < span["last"] - after:
        raise no_such_stream(stream.name)
    return entries
