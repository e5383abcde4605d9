"""Remove old idempotency keys and hidden streams and studies, in pieces too small to hold up a draw."""

import asyncio
from functools import partial

from sqlalchemy import Connection, func, select, tuple_

from variated.registry.database.tables import draws, receipts, streams
from variated.registry.database.transactions import Database
from variated.registry.streams.records import HOUR
from variated.registry.studies.store import remove_expired

# The promise is 24 hours. The rest allows for replicas whose clocks disagree.
KEY_LIFETIME = 25 * HOUR
_PIECE = 2000
_PAUSE_S = 0.02


async def sweep(database: Database, moment: int) -> None:
    for remove_some in (_remove_receipts, _remove_streams, remove_expired):
        while await database.run("exclusive", partial(remove_some, moment=moment)):
            await asyncio.sleep(_PAUSE_S)


def _remove_receipts(connection: Connection, moment: int) -> bool:
    identity = receipts.c.stream_id, receipts.c.key
    old = select(*identity).where(receipts.c.time < moment - KEY_LIFETIME).limit(_PIECE)
    return connection.execute(receipts.delete().where(tuple_(*identity).in_(old))).rowcount == _PIECE


def _remove_streams(connection: Connection, moment: int) -> bool:
    expired = connection.scalars(select(streams.c.id).where(streams.c.expires <= moment).limit(50)).all()
    removed = 0
    for stream_id in expired:
        in_ledger = draws.c.stream_id == stream_id
        last = connection.scalar(select(func.max(draws.c.draw)).where(in_ledger)) or 0
        removed += connection.execute(draws.delete().where(in_ledger, draws.c.draw > last - _PIECE)).rowcount
        if removed >= _PIECE:
            break
        connection.execute(streams.delete().where(streams.c.id == stream_id))
    return bool(expired)
