"""The registry as the API sees it. Every method takes the owner, and sees only that owner's streams."""

import asyncio
import contextlib
from collections.abc import AsyncGenerator, AsyncIterable, AsyncIterator, Iterable
from functools import partial

from cachetools import LRUCache
from sqlalchemy import Connection

from variated.errors import NotFound, Unavailable
from variated.limits import Limits
from variated.registry.database import migrations
from variated.registry.database.committer import Committer
from variated.registry.database.transactions import Database
from variated.registry.manifest.checking import Line
from variated.registry.manifest.exporting import export_manifest
from variated.registry.manifest.importing import Imported, import_manifest
from variated.registry.streams import creation, planning, store
from variated.registry.streams.planning import Caller, Drawn
from variated.registry.streams.queue import StreamQueue
from variated.registry.streams.records import Entry, Stream, now
from variated.registry.streams.requests import LedgerPage, Seek, StreamDefinition, StreamDraw, StreamPage
from variated.registry.streams.sweeping import sweep
from variated.sampling import plan

_LANES = 4096
_SWEEP_EVERY_S = 600


class Registry:
    def __init__(self, database_url: str | None, limits: Limits) -> None:
        self._database = Database(database_url)
        self._limits = limits
        self._committer = Committer(self._database)
        # A lane that is dropped while busy finishes its queue, and is like another worker's to its successor.
        self._lanes: LRUCache[tuple[str, str], StreamQueue] = LRUCache(_LANES)
        self._litter = asyncio.Event()
        self.location = self._database.backend.location

    @contextlib.asynccontextmanager
    async def running(self) -> AsyncIterator[None]:
        """Migrate and keep tidy. A database that is down does not stop the start; a newer schema does."""
        sweeper = None
        try:
            try:
                await self.check()
            except Unavailable as error:
                if isinstance(error, migrations.NewerSchema):
                    raise
            sweeper = asyncio.create_task(self._keep_sweeping())
            yield
        finally:
            if sweeper:
                sweeper.cancel()
            self._database.close()

    async def check(self) -> None:
        """Raise `Unavailable` unless the database answers."""
        if not self._database.backend.awaits_first_use():
            await self._database.run("read", migrations.is_current, patience=4)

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
        moved = await self._lane(owner, name).submit(request, planning.key_of(key, request), caller)
        stream, receipt, batch, quick = moved
        if batch is None or (batch.recipe["substream"], batch.recipe["offset"]) != receipt.position:
            work = partial(plan, planning.recipe_at(request, stream, receipt.position), self._limits)
            if quick:
                batch = work()
            elif receipt.repeated:
                batch = await caller.compute(work, caller.cancelled)
            else:
                # Its cost is fixed and its set-up done, and a full queue must not refuse it now.
                batch = await asyncio.to_thread(work)
        return Drawn(receipt.draw, batch, quick)

    async def seek(self, owner: str, name: str, seek: Seek, key: str | None, caller: Caller) -> Stream:
        """The stream as this seek left it."""
        moved = await self._lane(owner, name).submit(seek, planning.key_of(key, seek), caller)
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

    def export_manifest(self, owner: str, prefix: str) -> AsyncGenerator[bytes, None]:
        return export_manifest(self._database, owner, prefix)

    async def import_manifest(
        self, owner: str, parts: AsyncIterable[Iterable[Line]], caller: Caller
    ) -> Imported:
        try:
            return await import_manifest(self._database, owner, parts, self._limits, caller)
        finally:
            self._litter.set()

    def _lane(self, owner: str, name: str) -> StreamQueue:
        lane = self._lanes.get((owner, name))
        if lane is None:
            lane = self._lanes[owner, name] = StreamQueue(
                owner, name, self._database, self._committer, self._limits
            )
        return lane

    async def _keep_sweeping(self) -> None:
        while True:
            self._litter.clear()
            if not self._database.backend.awaits_first_use():
                with contextlib.suppress(Unavailable):
                    await sweep(self._database, now())
            with contextlib.suppress(TimeoutError):
                await asyncio.wait_for(self._litter.wait(), _SWEEP_EVERY_S)
