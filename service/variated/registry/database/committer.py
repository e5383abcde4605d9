"""Group commit: whatever arrives while one transaction is being synced goes into the next."""

import asyncio
from collections.abc import Sized
from functools import partial

from variated.registry.database.transactions import Database
from variated.registry.streams import cursor_updates

_MOST_GROUPS = 256
# From sending a reply to queueing that client's next request takes this many passes of the event loop.
_PASSES_TO_RETURN = 3
_MOST_WAITS = 4


async def lull(queue: Sized) -> None:
    """Let requests that are on their way in join the queue: a commit costs much the same at any size."""
    for _ in range(_MOST_WAITS):
        size = len(queue)
        for _ in range(_PASSES_TO_RETURN):
            await asyncio.sleep(0)
        if len(queue) == size:
            return


class Committer:
    def __init__(self, database: Database) -> None:
        self._database = database
        self._waiting: list[tuple[cursor_updates.Group, asyncio.Future[cursor_updates.Result]]] = []
        self._task: asyncio.Task[None] | None = None

    async def commit(self, group: cursor_updates.Group) -> cursor_updates.Result:
        """Returns once the group is durable."""
        result: asyncio.Future[cursor_updates.Result] = asyncio.get_running_loop().create_future()
        self._waiting.append((group, result))
        if self._task is None:
            self._task = asyncio.create_task(self._drain())
        return await result

    async def _drain(self) -> None:
        while self._waiting:
            await lull(self._waiting)
            taken, self._waiting = self._waiting[:_MOST_GROUPS], self._waiting[_MOST_GROUPS:]
            work = partial(cursor_updates.commit, groups=[group for group, _ in taken])
            try:
                results = await self._database.run("write", work)
            except Exception as error:
                # Those behind would only wait as long again for the same answer.
                taken, self._waiting = taken + self._waiting, []
                for _, future in taken:
                    if not future.done():
                        future.set_exception(error)
            else:
                for (_, future), result in zip(taken, results, strict=True):
                    if not future.done():
                        future.set_result(result)
        self._task = None
