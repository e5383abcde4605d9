"""One worker's queue for one stream: plan a group of moves with no lock held, then commit them together.

Moves are planned from the cursor as last seen. If another worker has moved it since, a draw of fixed cost
simply lands further on, and any other move is planned again. So that it cannot lose for ever, its queue takes
the stream's *turn*, and other workers wait. A queue renews its turn while it plans, and the others override a
turn that they have watched stand still, which needs no agreement between clocks. The turn is only for
fairness: whoever commits is checked against the real cursor.
"""

import asyncio
import time
from collections import deque
from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

from variated.errors import NotFound, Unavailable
from variated.limits import Limits
from variated.registry.database.backends import LOCK_WAIT_S
from variated.registry.database.committer import Committer, lull
from variated.registry.database.transactions import Database
from variated.registry.streams import planning, store
from variated.registry.streams.cursor_updates import (
    CursorUpdate,
    Draw,
    Group,
    IdempotencyRecord,
    Key,
    Result,
    find_records,
)
from variated.registry.streams.records import Position, Stream
from variated.registry.streams.requests import Seek, StreamDraw
from variated.sampling import Batch, is_quick

_MOST_WAITING = 4096
_PLANNING_S = 0.01
_RENEW_TURN_S = 0.5
_TURN_ABANDONED_S = 3.0
_POLL_S = (0.001, 0.02)


class CommittedUpdate(NamedTuple):
    stream: Stream
    receipt: IdempotencyRecord
    batch: Batch | None
    """The draw as last planned, which need not be where it landed."""
    quick: bool


@dataclass(slots=True)
class PendingDraw:
    request: StreamDraw | Seek
    key: Key | None
    caller: planning.Caller
    answer: asyncio.Future[CommittedUpdate]
    batch: Batch | None = None
    quick: bool = False


class StreamQueue:
    def __init__(self, owner: str, name: str, database: Database, committer: Committer, limits: Limits):
        self._read_stream = partial(store.get_stream, owner=owner, name=name)
        self._database = database
        self._committer = committer
        self._limits = limits
        self._waiting: deque[PendingDraw] = deque()
        self._stream: Stream | None = None
        self._turn: int | None = None
        self._task: asyncio.Task[None] | None = None

    def submit(
        self, request: StreamDraw | Seek, key: Key | None, caller: planning.Caller
    ) -> asyncio.Future[CommittedUpdate]:
        if len(self._waiting) >= _MOST_WAITING:
            raise Unavailable("Too many requests are waiting for this stream. Try again in a few seconds.")
        pending = PendingDraw(request, key, caller, asyncio.get_running_loop().create_future())
        self._waiting.append(pending)
        if self._task is None:
            self._task = asyncio.create_task(self._drain())
        return pending.answer

    async def _drain(self) -> None:
        while self._waiting:
            await lull(self._waiting)
            # Those who come later may have seen the stream created.
            concerned = len(self._waiting)
            try:
                self._stream = self._stream or await self._database.run("read", self._read_stream)
                await self._advance(self._stream)
            except Exception as error:
                self._stream = self._turn = None
                for _ in range(concerned if isinstance(error, NotFound) else len(self._waiting)):
                    _settle(self._waiting.popleft(), error)
        self._task = None

    async def _advance(self, stream: Stream) -> None:
        moves = await self._plan_group(stream)
        result = await self._commit(stream, moves)
        self._stream = result.stream
        taken = [self._waiting.popleft() for _ in moves]
        unsettled = []
        for pending, outcome in zip(taken, result.outcomes, strict=True):
            if outcome is None:
                unsettled.append(pending)
            elif isinstance(outcome, IdempotencyRecord):
                _settle(
                    pending, CommittedUpdate(result.stream or stream, outcome, pending.batch, pending.quick)
                )
            else:
                _settle(pending, outcome)
        self._waiting.extendleft(reversed(unsettled))

    async def _plan_group(self, stream: Stream) -> list[CursorUpdate]:
        moves: list[CursorUpdate] = []
        cursor, deadline = stream.cursor, time.monotonic() + _PLANNING_S
        keys = set()
        while len(moves) < len(self._waiting) and (not moves or time.monotonic() < deadline):
            pending = self._waiting[len(moves)]
            expected = pending.request.expected_offset if isinstance(pending.request, StreamDraw) else None
            effect = None
            if expected in (None, cursor.offset) and not (pending.key and pending.key.text in keys):
                effect = await self._plan(pending, stream, cursor)
            moves.append(CursorUpdate(pending.key, expected, cursor, effect))
            if pending.key:
                keys.add(pending.key.text)
            if isinstance(effect, Draw):
                cursor = Position(cursor.substream, cursor.offset + effect.uniforms)
            elif isinstance(effect, Position):
                cursor = effect
        return moves

    async def _plan(
        self, pending: PendingDraw, stream: Stream, cursor: Position
    ) -> Draw | Position | Exception | None:
        """A refusal is a move too: it stands only if the cursor is really here and the key is new."""
        try:
            if isinstance(pending.request, Seek):
                return planning.plan_seek(pending.request, stream, cursor)
            recipe = planning.recipe_at(pending.request, stream, cursor)
            work = partial(planning.plan_draw, recipe, stream, self._limits, pending.caller.cancelled)
            pending.quick = pending.caller.is_small and is_quick(recipe)
            if pending.quick:
                effect, pending.batch = work()
                return effect
        except Exception as refusal:
            return refusal
        if pending.key and await self._is_repeat(stream, pending.key):
            return None
        slow = asyncio.create_task(pending.caller.compute(work))
        await self._keep_turn_until(slow, stream)
        try:
            effect, pending.batch = slow.result()
        except Exception as refusal:
            return refusal
        return effect

    async def _is_repeat(self, stream: Stream, key: Key) -> bool:
        look = partial(find_records, stream_id=stream.id, keys=[key.text])
        return bool(await self._database.run("read", look))

    async def _keep_turn_until(self, work: asyncio.Task[tuple[Draw, Batch]], stream: Stream) -> None:
        try:
            while not (await asyncio.wait([work], timeout=_RENEW_TURN_S))[0]:
                if self._turn is not None:
                    await self._send(Group(stream.id, [], self._turn))
        finally:
            work.cancel()

    async def _commit(self, stream: Stream, moves: list[CursorUpdate]) -> Result:
        """Commit as soon as no other worker has the turn."""
        pause, longest_pause = _POLL_S
        override, watched, since = self._turn, None, 0.0
        while (result := await self._send(Group(stream.id, moves, override))).blocked:
            assert result.stream
            if result.stream.turn != watched:
                watched, since = result.stream.turn, time.monotonic()
            elif time.monotonic() - since > _TURN_ABANDONED_S:
                override = watched
            await asyncio.sleep(pause)
            pause = min(2 * pause, longest_pause)
        return result

    async def _send(self, group: Group) -> Result:
        pause, longest_pause = _POLL_S
        deadline = time.monotonic() + LOCK_WAIT_S
        while (result := await self._committer.commit(group)).locked:
            if time.monotonic() > deadline:
                raise Unavailable(
                    "Another session of the database has locked this stream. Nothing was changed. "
                    "Try again shortly."
                )
            await asyncio.sleep(pause)
            pause = min(2 * pause, longest_pause)
        self._turn = result.stream.turn if result.stream and result.has_turn else None
        return result


def _settle(pending: PendingDraw, outcome: CommittedUpdate | Exception) -> None:
    if pending.answer.done():
        return
    if isinstance(outcome, Exception):
        pending.answer.set_exception(outcome)
    else:
        pending.answer.set_result(outcome)
