"""All or nothing, without holding the database while a manifest arrives.

Rows are written in small transactions under hidden owners, and one last transaction reveals them. Whatever a
failure or a crash leaves behind stays hidden until it is swept.
"""

import contextlib
from collections.abc import AsyncIterable, Iterable
from functools import partial
from typing import NamedTuple

from sqlalchemy import Connection, select

from variated.errors import Conflict, InvalidInput, Unavailable
from variated.limits import Limits
from variated.registry import creation, store
from variated.registry.database import Database
from variated.registry.manifest.checking import Checker, Line, Section, at_line, naming_line
from variated.registry.planning import Caller
from variated.registry.records import HOUR, Entry, Stream, hidden_owner, now
from variated.registry.tables import draws, streams

_LIFETIME = 24 * HOUR
_REVEAL_PATIENCE_S = 600


class Imported(NamedTuple):
    streams: int
    draws: int
    new_streams: int
    new_draws: int


class _Match(NamedTuple):
    """A stream of the manifest, and the one that has its name already."""

    incoming: Stream
    existing: Stream | None

    @property
    def known_draws(self) -> int:
        return self.existing.draws if self.existing else 0


async def import_manifest(
    database: Database, owner: str, parts: AsyncIterable[Iterable[Line]], limits: Limits, caller: Caller
) -> Imported:
    checker, stage = Checker(owner, limits), _Stage(owner)
    last: _Match | None = None
    extended: list[tuple[Stream, Stream]] = []
    new_streams = new_draws = 0
    try:
        async for lines in parts:
            if sections := await caller.compute(checker.check, lines):
                for match in await database.run("write", partial(stage.add, sections=sections, last=last)):
                    last, added = match, max(0, match.incoming.draws - match.known_draws)
                    new_streams, new_draws = new_streams + (match.existing is None), new_draws + added
                    if match.existing and added:
                        extended.append((match.existing, match.incoming))
        checker.finish()
        await database.run("exclusive", partial(stage.reveal, extended=extended), _REVEAL_PATIENCE_S)
    finally:
        if last:
            with contextlib.suppress(Unavailable):
                await database.run("write", stage.discard)
    return Imported(checker.streams, checker.draws, new_streams, new_draws)


class _Stage:
    def __init__(self, owner: str) -> None:
        self._owner = owner
        self._new, self._known = hidden_owner(), hidden_owner()
        self._expires = now() + _LIFETIME

    def add(self, connection: Connection, sections: list[Section], last: _Match | None) -> list[_Match]:
        """Write what is new and compare what is not. Returns a match for each stream that begins here."""
        matches = []
        for section in sections:
            if section.line is not None:
                with at_line(section.line):
                    last = self._add_stream(connection, section.stream)
                matches.append(last)
            assert last
            known = [(line, entry) for line, entry in section.entries if entry.draw <= last.known_draws]
            if last.existing:
                _require_same_draws(connection, last.existing, known)
            store.add_entries(connection, [entry for _, entry in section.entries[len(known) :]])
        return matches

    def reveal(self, connection: Connection, extended: list[tuple[Stream, Stream]]) -> None:
        if now() > self._expires - HOUR:
            raise Unavailable("Nothing was imported: the upload took too long. Import a prefix at a time.")
        new, old = streams.alias(), streams.alias()
        pairs = select(new.c.name).where(new.c.owner == self._new, old.c.owner == self._owner).limit(1)
        same_uniforms = (new.c.address == old.c.address) & ~new.c.shared & ~old.c.shared
        for clash in (new.c.name == old.c.name, same_uniforms):
            if name := connection.scalar(pairs.where(clash)):
                raise _overtaken(name)
        # In the order in which draws lock streams.
        for existing, incoming in sorted(extended, key=lambda pair: pair[0].id):
            _extend(connection, existing, incoming)
        hidden = streams.update().where(streams.c.owner == self._new)
        connection.execute(hidden.values(owner=self._owner, expires=None))

    def discard(self, connection: Connection) -> None:
        connection.execute(
            streams.update().where(streams.c.owner.in_([self._new, self._known])).values(expires=0)
        )

    def _add_stream(self, connection: Connection, stream: Stream) -> _Match:
        if any(store.find_stream(connection, hidden, stream.name) for hidden in (self._new, self._known)):
            raise InvalidInput(f"'{stream.name}' is in the manifest twice. Keep one.", "/name")
        if existing := store.find_stream(connection, self._owner, stream.name):
            creation.require_alike(existing, stream, seeded=True)
        else:
            # A stream that was shared on purpose may have been imported before the one it shares with.
            for owner in (self._owner, self._new):
                creation.require_own_uniforms(connection, owner, stream, even_shared=False)
        hidden = self._known if existing else self._new
        store.add_stream(connection, stream._replace(owner=hidden, expires=self._expires))
        return _Match(stream, existing)


def _require_same_draws(connection: Connection, existing: Stream, given: list[tuple[int, Entry]]) -> None:
    while given:
        stored = store.read_entries(connection, existing, given[0][1].draw - 1, len(given))
        for (line, theirs), ours in zip(given, stored, strict=False):
            if theirs.next_offset != ours.next_offset or theirs.recipe(existing) != ours.recipe(existing):
                problem = f"Draw {ours.draw} of '{existing.name}' is another draw in this server's ledger."
                raise naming_line(Conflict(f"{problem} Delete the stream first to replace it."), line)
        given = given[len(stored) :]


def _extend(connection: Connection, existing: Stream, incoming: Stream) -> None:
    """Append the draws that the manifest has beyond ours, and take its cursor."""
    untouched = streams.update().where(
        streams.c.id == existing.id, streams.c.expires.is_(None), streams.c.draws == existing.draws
    )
    if not connection.execute(untouched.values(draws=incoming.draws, **incoming.cursor._asdict())).rowcount:
        raise _overtaken(existing.name)
    connection.execute(draws.update().where(draws.c.stream_id == incoming.id).values(stream_id=existing.id))


def _overtaken(name: str) -> Unavailable:
    return Unavailable(f"Nothing was imported: another request touched '{name}' meanwhile. Send it again.")
