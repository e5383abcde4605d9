"""How much heavy work one worker takes on. The excess queues, and is refused when its queue is stuck."""

import asyncio
import os
import time
from collections import deque
from concurrent.futures import ThreadPoolExecutor

from variated.errors import Unavailable
from variated.settings import Settings

_LARGEST_BODIES_AT_ONCE = 4


class Gate:
    """A semaphore with weights, first come first served.

    A burst passes however long it is, because a request gives up only when nothing has left for a while.
    """

    def __init__(self, what: str, room: int, most_waiting: int, patience: float) -> None:
        self._refusal = f"The service is busy with other {what}. Try again in a few seconds."
        self._room = room
        self._most_waiting = most_waiting
        self._patience = patience
        self._waiting: deque[tuple[int, asyncio.Future[None]]] = deque()
        self._last_left = 0.0

    async def enter(self, weight: int = 1) -> None:
        if not self._waiting and weight <= self._room:
            self._room -= weight
            return
        if len(self._waiting) >= self._most_waiting:
            raise Unavailable(self._refusal)
        turn = asyncio.get_running_loop().create_future()
        self._waiting.append((weight, turn))
        arrived = time.monotonic()
        try:
            while not turn.done():
                remaining = max(arrived, self._last_left) + self._patience - time.monotonic()
                if remaining <= 0:
                    raise Unavailable(self._refusal)
                await asyncio.wait([turn], timeout=remaining)
        except BaseException:
            if turn.done():
                self._room += weight
            else:
                self._waiting.remove((weight, turn))
            self._admit_waiting()
            raise

    def leave(self, weight: int = 1) -> None:
        self._room += weight
        self._last_left = time.monotonic()
        self._admit_waiting()

    def _admit_waiting(self) -> None:
        while self._waiting and self._waiting[0][0] <= self._room:
            weight, turn = self._waiting.popleft()
            self._room -= weight
            turn.set_result(None)


class Capacity:
    """Each kind of work has its own gate, so that bulk work never stands in the way of a small request."""

    def __init__(self, settings: Settings) -> None:
        def gate(what: str, room: int) -> Gate:
            return Gate(what, room, settings.max_waiting, settings.queue_seconds)

        self.downloads = gate("large responses", settings.max_downloads)
        self.workbooks = gate("large workbooks", settings.max_jobs)
        self.body_bytes = gate("large request bodies", _LARGEST_BODIES_AT_ONCE * settings.max_body_bytes)
        self.long_jobs = gate("long computations", settings.max_jobs)
        self.short_jobs = gate("requests", settings.max_jobs)
        self.job_threads = ThreadPoolExecutor(2 * settings.max_jobs, "job")
        self.block_threads = ThreadPoolExecutor(max(2, os.cpu_count() or 1), "blocks")
        # Packing a workbook takes seconds in one step, which must not hold up other downloads.
        self.workbook_threads = ThreadPoolExecutor(settings.max_jobs + 1, "workbooks")
        # Parsing holds the interpreter lock, so a second thread would add memory and no speed.
        self.parser_thread = ThreadPoolExecutor(1, "parser")

    def close(self) -> None:
        for threads in (self.job_threads, self.block_threads, self.workbook_threads, self.parser_thread):
            threads.shutdown(wait=False, cancel_futures=True)
