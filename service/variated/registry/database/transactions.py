"""Run transactions off the event loop, in bounded time, and report every failure as `Unavailable`."""

import asyncio
import contextlib
import logging
import threading
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from typing import Any, Literal, TypeVar

from sqlalchemy import Connection
from sqlalchemy.exc import DBAPIError, SQLAlchemyError

from variated.errors import Unavailable
from variated.registry.database import migrations
from variated.registry.database.backends import READERS, backend_for

T = TypeVar("T")
Access = Literal["read", "write", "exclusive"]
"""Exclusive transactions shut out each other, for changes that rest on which names exist."""

_PATIENCE_S = 8
_log = logging.getLogger("variated.registry")


class _Call:
    """What the waiting coroutine and the working thread know of each other."""

    def __init__(self) -> None:
        self.lock = threading.Lock()
        self.driver: Any = None
        self.abandoned = False
        self.committing = False


class Database:
    def __init__(self, url: str | None) -> None:
        self.backend = backend_for(url)
        self._readers = ThreadPoolExecutor(READERS, "registry-reader")
        self._writers = ThreadPoolExecutor(self.backend.writers, "registry-writer")
        self._migrating = threading.Lock()
        self._healthy = False
        self._last_complaint = ""

    async def run(self, access: Access, work: Callable[[Connection], T], patience: float = _PATIENCE_S) -> T:
        """Call `work` in one transaction. It may be called twice, so it must change only the database."""
        call = _Call()
        threads = self._readers if access == "read" else self._writers
        try:
            async with asyncio.timeout(patience):
                return await asyncio.wrap_future(threads.submit(self._attempt, call, access, work))
        except asyncio.CancelledError:
            self._abandon(call)
            raise
        except (SQLAlchemyError, OSError) as error:
            self._abandon(call)
            raise self._outage(error, in_doubt=call.committing) from error

    def close(self) -> None:
        self._readers.shutdown(wait=False, cancel_futures=True)
        self._writers.shutdown(wait=False, cancel_futures=True)
        self.backend.engine.dispose()

    def _attempt(self, call: _Call, access: Access, work: Callable[[Connection], T]) -> T:
        if not self._healthy:
            self._migrate(call)
        try:
            return self._transact(call, access, work)
        except DBAPIError as error:
            # A pooled connection may predate a restart of the database. Nothing was committed on it.
            if not error.connection_invalidated or call.committing or call.abandoned:
                raise
            return self._transact(call, access, work)

    def _migrate(self, call: _Call) -> None:
        """Runs again after every failure, since what comes back may be a restored or an upgraded database."""
        if not self._transact(call, "read", migrations.is_current):
            # Alembic keeps its context in globals, so threads must take turns as well as workers.
            with self._migrating:
                self._transact(call, "exclusive", migrations.upgrade)
            call.committing = False
        self._healthy = True

    def _transact(self, call: _Call, access: Access, work: Callable[[Connection], T]) -> T:
        with self.backend.engine.connect() as connection:
            try:
                with call.lock:
                    _stop_if_abandoned(call)
                    call.driver = connection.connection.dbapi_connection
                if access != "read":
                    self.backend.begin_writing(connection, access == "exclusive")
                result = work(connection)
                with call.lock:
                    _stop_if_abandoned(call)
                    call.committing = access != "read"
                connection.commit()
                if access != "read":
                    # So that the next outage is logged, even if it is like the last.
                    self._last_complaint = ""
                return result
            finally:
                with call.lock:
                    interrupted = call.abandoned and call.driver is not None
                    call.driver = None
                if interrupted:
                    connection.invalidate()

    def _abandon(self, call: _Call) -> None:
        """Make sure that a transaction whose caller has been refused does not go on to commit."""
        with call.lock:
            call.abandoned = True
            if call.driver is not None:
                with contextlib.suppress(self.backend.engine.dialect.loaded_dbapi.Error):
                    self.backend.interrupt(call.driver)

    def _outage(self, error: Exception, in_doubt: bool) -> Unavailable:
        self._healthy = False
        complaint = " ".join(str(getattr(error, "orig", error)).split()) or "no answer in time"
        if complaint != self._last_complaint:
            self._last_complaint = complaint
            _log.warning("The registry (%s) is unavailable: %s", self.backend.location, complaint)
        outcome = (
            "The change may or may not have been recorded: retry with the same Idempotency-Key."
            if in_doubt
            else "Nothing was changed. Try again shortly."
        )
        return Unavailable(
            f"The registry's database is unreachable, busy or full; the server's log says which. {outcome}"
        )


def _stop_if_abandoned(call: _Call) -> None:
    if call.abandoned:
        raise TimeoutError
