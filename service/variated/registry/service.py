"""The registry as the API sees it. Every method takes the owner, and sees only what that owner stored."""

import asyncio
import contextlib
from collections.abc import AsyncIterable, AsyncIterator, Iterable
from functools import partial

from cachetools import LRUCache
from sqlalchemy import Connection

from variated.errors import NotFound, Unavailable
from variated.limits import Limits
from variated.registry.database import migrations
from variated.registry.database.committer import Committer
from variated.registry.database.transactions import Database
from variated.registry.manifest.exporting import Export, export_manifest
from variated.registry.manifest.importing import Imported, import_manifest
from variated.registry.manifest.reading import Line
from variated.registry.streams import creation, planning, store
from variated.registry.streams.planning import Caller, Drawn
from variated.registry.streams.queue import StreamQueue
from variated.registry.streams.records import Entry, Stream, now
from variated.registry.streams.requests import (
    ExportSelection,
    LedgerPage,
    Seek,
    StreamDefinition,
    StreamDraw,
    StreamPage,
)
from variated.registry.streams.sweeping import sweep
from variated.registry.studies.service import Studies
from variated.sampling import plan

_QUEUES = 4096
_SWEEP_EVERY_S = 600


class Registry:
    def __init__(self, database_url: str | None, limits: Limits) -> None:
        self._database = Database(database_url)
        self._limits = limits
        self._committer = Committer(self._database)
        # A queue that is dropped while busy finishes its work, and is like another worker's to its successor.
        self._queues: LRUCache[tuple[str, str], StreamQueue] = LRUCache(_QUEUES)
        self._litter = asyncio.Event()
        self._sweeper: asyncio.Task[None] | None = None
        self.studies = Studies(self._database, limits)
        self.location = self._database.backend.location

    @contextlib.asynccontextmanager
    async def running(self) -> AsyncIterator[None]:
        """Migrate and keep tidy. A database that is down does not stop the start; a newer schema does."""
        try:
            try:
                await self.check()
            except Unavailable as error:
                if isinstance(error, migrations.NewerSchema):
                    raise
            self.keep_tidy()
            yield
        finally:
            if self._sweeper:
                self._sweeper.cancel()
            self._database.close()

    async def check(self) -> None:
        """Raise `Unavailable` unless a draw could be stored."""
        await self._database.check()

    def keep_tidy(self) -> None:
        """Start removing what has expired, unless that is under way."""
        if self._sweeper is None or self._sweeper.done():
            self._litter = asyncio.Event()
            self._sweeper = asyncio.create_task(self._keep_sweeping())

    async def create(self, owner: str, name: str, definition: StreamDefinition) -> tuple[Stream, bool]:
        """The stream, and whether it is new."""
        wanted = creation.new_stream(owner, name, definition)
        work = partial(creation.create, wanted=wanted, seeded=definition.seeded)
        stream = await self._database.run("exclusive", work)
        return stream, stream is wanted

    async def get(self, owner: str, name: str) -> Stream:
        return await self._database.run("read", partial(store.get_stream, owner=owner, name=name))

    async def streams(self, owner: str, page: StreamPage) -> tuple[list[Stream], bool]:
        """A page of streams, and whether more follow."""
        work = partial(store.list_streams, owner=owner, prefix=page.prefix, after=page.after)
        found = await self._database.run("read", partial(work, limit=page.limit + 1))
        return found[: page.limit], len(found) > page.limit

    async def delete(self, owner: str, name: str) -> None:
        await self._database.run("exclusive", partial(store.hide_stream, owner=owner, name=name))

    async def draw(
        self, owner: str, name: str, request: StreamDraw, key: str | None, caller: Caller
    ) -> Drawn:
        """Returns when the draw is durable. Nothing after that point may refuse it."""
        await caller.admit(request.count)
        moved = await self._queue(owner, name).submit(request, planning.key_of(key, request), caller)
        stream, record, batch, quick = moved
        if batch is None or (batch.recipe["substream"], batch.recipe["offset"]) != record.position:
            work = partial(plan, planning.recipe_at(request, stream, record.position), self._limits)
            if quick:
                batch = work()
            elif record.repeated:
                batch = await caller.compute(work, caller.cancelled)
            else:
                # Its cost is fixed and its set-up done, and a full queue must not refuse it now.
                batch = await asyncio.to_thread(work)
        return Drawn(record.draw, batch, quick)

    async def seek(self, owner: str, name: str, seek: Seek, key: str | None, caller: Caller) -> Stream:
        """The stream as this seek left it."""
        moved = await self._queue(owner, name).submit(seek, planning.key_of(key, seek), caller)
        substream, offset = moved.receipt.position
        return moved.stream._replace(substream=substream, offset=offset, draws=moved.receipt.draw)

    async def ledger(self, owner: str, name: str, page: LedgerPage) -> tuple[Stream, list[Entry]]:
        def read(connection: Connection) -> tuple[Stream, list[Entry]]:
            stream = store.get_stream(connection, owner, name)
            return stream, store.read_entries(connection, stream, page.after, page.limit)

        return await self._database.run("read", read)

    async def replay(self, owner: str, name: str, number: int, caller: Caller) -> Drawn:
        def read(connection: Connection) -> tuple[Stream, Entry]:
            stream = store.get_stream(connection, owner, name)
            if not 1 <= number <= stream.draws:
                raise NotFound(f"'{name}' has no such draw. It has {stream.draws}, numbered from 1.")
            return stream, store.read_entries(connection, stream, number - 1, 1)[0]

        stream, entry = await self._database.run("read", read)
        return await planning.replay(stream, entry, self._limits, caller)

    async def export_manifest(self, owner: str, selection: ExportSelection) -> Export:
        return await export_manifest(self._database, owner, selection)

    async def import_manifest(
        self, owner: str, parts: AsyncIterable[Iterable[Line]], caller: Caller
    ) -> Imported:
        try:
            return await import_manifest(self._database, owner, parts, self._limits, caller)
        finally:
            self._litter.set()

    def _queue(self, owner: str, name: str) -> StreamQueue:
        queue = self._queues.get((owner, name))
        if queue is None:
            queue = self._queues[owner, name] = StreamQueue(
                owner, name, self._database, self._committer, self._limits
            )
        return queue

    async def _keep_sweeping(self) -> None:
        while True:
            self._litter.clear()
            if not self._database.backend.awaits_first_use():
                with contextlib.suppress(Unavailable):
                    await sweep(self._database, now())
            with contextlib.suppress(TimeoutError):
                await asyncio.wait_for(self._litter.wait(), _SWEEP_EVERY_S)
