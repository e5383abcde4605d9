"""The one transaction that moves cursors: many moves on many streams, in a few statements."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from sqlalchemy import BindParameter, Connection, bindparam, select

from variated.errors import Conflict, InvalidInput
from variated.fields import MAX_SAFE_INTEGER
from variated.registry.database.tables import receipts, streams
from variated.registry.streams.records import Entry, Position, Stream, now, random_id
from variated.registry.streams.store import add_entries


class Key(NamedTuple):
    """An idempotency key, and a digest of the request that it came with."""

    text: str
    fingerprint: bytes


class Draw(NamedTuple):
    order: str
    uniforms: int
    fixed_cost: bool
    """It uses as many uniforms anywhere, so it need not land where it was planned."""


class CursorUpdate(NamedTuple):
    """A request, and what it would do if the cursor were at `start`."""

    key: Key | None
    expected_offset: int | None
    start: Position
    effect: Draw | Position | Exception | None
    """A draw, a seek's target, a refusal, or None if it was not worth planning."""


class IdempotencyRecord(NamedTuple):
    """For a draw, its number and where it starts. For a seek, the draws so far and its target."""

    draw: int
    position: Position
    repeated: bool


class Group(NamedTuple):
    """One worker's moves on one stream."""

    stream_id: int
    moves: Sequence[CursorUpdate]
    turn: int | None
    """The turn that this worker holds, or has seen abandoned."""


class Result(NamedTuple):
    stream: Stream | None
    """As it is afterwards, or None if it was deleted."""
    outcomes: list[IdempotencyRecord | Exception | None]
    """None for a move that must be planned again."""
    has_turn: bool
    locked: bool = False
    """Another transaction holds its row, so nothing was done."""

    @property
    def blocked(self) -> bool:
        """Another worker has the turn, so nothing was done."""
        return self.stream is not None and self.stream.turn is not None and not self.has_turn


Records = dict[tuple[int, str], tuple[bytes, IdempotencyRecord]]

_IDS: BindParameter[list[int]] = bindparam("ids", expanding=True)
# Waiting for one row would hold up every other stream in the transaction.
_LOCK = select(streams).where(streams.c.id.in_(_IDS)).with_for_update(skip_locked=True)
_EXISTING = select(streams.c.id).where(streams.c.id.in_(_IDS))
_UPDATE = streams.update().where(streams.c.id == bindparam("stream_id"))
_RECORDS = select(receipts).where(
    receipts.c.stream_id == bindparam("stream_id"), receipts.c.key.in_(bindparam("keys", expanding=True))
)


def find_records(connection: Connection, stream_id: int, keys: Sequence[str]) -> Records:
    rows = connection.execute(_RECORDS, {"stream_id": stream_id, "keys": keys}) if keys else ()
    return {
        (stream_id, row.key): (
            row.fingerprint,
            IdempotencyRecord(row.draw, Position(row.substream, row.offset), True),
        )
        for row in rows
    }


def commit(connection: Connection, groups: Sequence[Group]) -> list[Result]:
    ids = [group.stream_id for group in groups]
    held = {row[0]: Stream(*row) for row in connection.execute(_LOCK, {"ids": ids})}
    missing = [stream_id for stream_id in ids if stream_id not in held]
    skipped = set(connection.scalars(_EXISTING, {"ids": missing})) if missing else set()
    changes = _Changes(connection, held)
    results = [
        Result(None, [], False, locked=True) if group.stream_id in skipped else changes.apply(group)
        for group in groups
    ]
    changes.write()
    return results


class _Changes:
    def __init__(self, connection: Connection, held: dict[int, Stream]) -> None:
        self._connection = connection
        self._streams = held
        self._time = now()
        self._known: Records = {}
        self._entries: list[Entry] = []
        self._records: list[dict[str, object]] = []
        self._cursors: dict[int, dict[str, object]] = {}

    def apply(self, group: Group) -> Result:
        before = self._streams.get(group.stream_id)
        if before is None or before.expires is not None:
            return Result(None, [None] * len(group.moves), False)
        if before.turn not in (None, group.turn):
            return Result(before, [None] * len(group.moves), False)
        keys = [move.key.text for move in group.moves if move.key]
        self._known |= find_records(self._connection, before.id, keys)
        cursor, drawn = before.cursor, before.draws
        outcomes = []
        for move in group.moves:
            outcome, cursor, drawn = self._move(before.id, move, cursor, drawn)
            outcomes.append(outcome)
        # The turn is taken for a first move that lost its place, and renewed by an empty group.
        turn = None if outcomes and outcomes[0] is not None else random_id()
        state: dict[str, Any] = {**cursor._asdict(), "draws": drawn, "turn": turn}
        after = self._streams[before.id] = before._replace(**state)
        if after != before:
            self._cursors[before.id] = {"stream_id": before.id, **state}
        return Result(after, outcomes, turn is not None)

    def write(self) -> None:
        add_entries(self._connection, self._entries)
        if self._records:
            self._connection.execute(receipts.insert(), self._records)
        if self._cursors:
            self._connection.execute(_UPDATE, list(self._cursors.values()))

    def _move(
        self, stream_id: int, move: CursorUpdate, cursor: Position, drawn: int
    ) -> tuple[IdempotencyRecord | Exception | None, Position, int]:
        key, effect = move.key, move.effect
        if key and (first := self._known.get((stream_id, key.text))):
            return first[1] if first[0] == key.fingerprint else _reused_key(), cursor, drawn
        if move.expected_offset not in (None, cursor.offset):
            return _cursor_elsewhere(move, cursor), cursor, drawn
        movable = (
            type(effect) is Draw and effect.fixed_cost and cursor.offset + effect.uniforms <= MAX_SAFE_INTEGER
        )
        if effect is None or not (movable or move.start == cursor):
            return None, cursor, drawn
        if isinstance(effect, Exception):
            return effect, cursor, drawn
        if isinstance(effect, Draw):
            record = IdempotencyRecord(drawn + 1, cursor, False)
            end = Position(cursor.substream, cursor.offset + effect.uniforms)
            self._entries.append(
                Entry(stream_id, drawn + 1, *cursor, end.offset, self._time, len(effect.order), effect.order)
            )
        else:
            record, end = IdempotencyRecord(drawn, effect, False), effect
        if key:
            self._remember(stream_id, key, record)
        return record, end, record.draw

    def _remember(self, stream_id: int, key: Key, record: IdempotencyRecord) -> None:
        self._known[stream_id, key.text] = (
            key.fingerprint,
            IdempotencyRecord(record.draw, record.position, True),
        )
        row = stream_id, *key, record.draw, *record.position, self._time
        self._records.append(dict(zip(receipts.c.keys(), row, strict=True)))


def _reused_key() -> InvalidInput:
    return InvalidInput(
        "This Idempotency-Key was used for a different request on this stream. Give each request its own."
    )


def _cursor_elsewhere(move: CursorUpdate, cursor: Position) -> Conflict:
    return Conflict(
        f"The cursor is at offset {cursor.offset}, not at the expected {move.expected_offset}. "
        "Something else has moved it: seek back, or continue from where it is.",
        "/expected_offset",
    )
