"""Making a response's pieces on a thread, a bounded way ahead of their sending."""

import asyncio
import time
from collections import deque
from collections.abc import Generator, Iterator, Sized
from concurrent.futures import Executor
from typing import Generic, Self, TypeVar

P = TypeVar("P", bound=Sized)

_BYTES_AHEAD = 2**21
_SECONDS_A_TURN = 0.05


class Prefetcher(Generic[P]):
    """Waking a thread costs as much as making a block, so the slower side is never left to fall asleep.

    The maker is started again when half of its lead is used, and the taker is woken when half is made.
    """

    def __init__(self, pieces: Iterator[P], threads: Executor) -> None:
        self._pieces = pieces
        self._threads = threads
        self._loop = asyncio.get_running_loop()
        self._ready: deque[P] = deque()
        # Each count has one writer, so neither needs a lock.
        self._bytes_made = self._bytes_taken = 0
        self._news = asyncio.Event()
        self._is_awaited = self._is_closed = False
        self._turn = self._start_turn()

    async def __aenter__(self) -> Self:
        """Waits for the first pieces, and raises a failure to make them."""
        await self._turn
        return self

    async def __aexit__(self, *_: object) -> None:
        """Waits for the thread to stop, and lets a maker that was cut short remove its files."""
        self._is_closed = True
        if not await self._turn and isinstance(self._pieces, Generator):
            await self._loop.run_in_executor(self._threads, self._pieces.close)

    async def take(self) -> P | None:
        """The next piece, or None after the last. A failure to make one is raised here."""
        while True:
            ended = self._turn.done() and self._turn.result()
            if self._turn.done() and not ended and self._lead() <= _BYTES_AHEAD // 2:
                self._turn = self._start_turn()
            if self._ready:
                piece = self._ready.popleft()
                self._bytes_taken += len(piece)
                return piece
            if ended:
                return None
            self._news.clear()
            self._is_awaited = True
            await self._news.wait()

    def _lead(self) -> int:
        return self._bytes_made - self._bytes_taken

    def _start_turn(self) -> asyncio.Future[bool]:
        turn = self._loop.run_in_executor(self._threads, self._make)
        turn.add_done_callback(lambda _: self._news.set())
        return turn

    def _make(self) -> bool:
        """Whether the pieces have ended. A turn is short, because other responses share the threads."""
        deadline = time.monotonic() + _SECONDS_A_TURN
        for piece in self._pieces:
            self._bytes_made += len(piece)
            self._ready.append(piece)
            if self._lead() >= _BYTES_AHEAD or self._is_closed or time.monotonic() > deadline:
                return False
            if self._is_awaited and self._lead() >= _BYTES_AHEAD // 2:
                self._is_awaited = False
                self._loop.call_soon_threadsafe(self._news.set)
        return True
