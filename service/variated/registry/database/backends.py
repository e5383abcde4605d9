"""Everything in which SQLite and PostgreSQL differ. The operations guide lists what is assumed of each."""

import contextlib
import socket
import sqlite3
import time
from pathlib import Path
from typing import Any

from platformdirs import user_data_path
from sqlalchemy import URL, Connection, create_engine, event, make_url
from sqlalchemy.exc import ArgumentError

from variated.errors import InvalidInput, Unavailable

READERS = 4
_LOCK_WAIT_S = 5
_EXCLUSIVE_LOCK = int.from_bytes(b"variated")
_FORMS = "Use sqlite:///relative/path, sqlite:////absolute/path or postgresql://user:password@host/database."


class Sqlite:
    # SQLite lets in one writer at a time and makes the others poll, so ours queue for one thread.
    writers = 1

    def __init__(self, path: Path) -> None:
        self._path = path.expanduser().absolute()
        self.location = f"SQLite file {self._path}"
        self.engine = create_engine(
            URL.create("sqlite", database=str(self._path)),
            connect_args={"timeout": _LOCK_WAIT_S, "isolation_level": None},
            pool_size=READERS + self.writers,
        )
        event.listen(self.engine, "do_connect", self._make_folder)
        event.listen(self.engine, "connect", self._configure)

    def awaits_first_use(self) -> bool:
        try:
            return not self._path.exists()
        except OSError:
            return False

    def begin_writing(self, connection: Connection, exclusive: bool) -> None:
        connection.exec_driver_sql("BEGIN IMMEDIATE")

    def interrupt(self, driver: Any) -> None:
        driver.interrupt()

    def _make_folder(self, *_: object) -> None:
        self._path.parent.mkdir(parents=True, exist_ok=True)

    def _configure(self, driver: sqlite3.Connection, _: object) -> None:
        # Workers that switch a new file to WAL together can be refused at once, without the busy wait.
        deadline = time.monotonic() + _LOCK_WAIT_S
        while True:
            try:
                driver.execute("PRAGMA journal_mode = WAL")
                break
            except sqlite3.OperationalError as error:
                if error.sqlite_errorcode & 0xFF != sqlite3.SQLITE_BUSY or time.monotonic() > deadline:
                    raise
                time.sleep(0.01)
        driver.execute("PRAGMA synchronous = FULL")
        driver.execute("PRAGMA fullfsync = ON")
        driver.execute(f"PRAGMA journal_size_limit = {64 << 20}")


class Postgres:
    writers = 4

    def __init__(self, url: URL) -> None:
        # The query is left out because it can hold a password too.
        self.location = url.set(drivername="postgresql", query={}).render_as_string(hide_password=True)
        defaults = {"connect_timeout": "3", "application_name": "variated"}
        self.engine = create_engine(
            url.set(drivername="postgresql+psycopg", query={**defaults, **url.query}),
            connect_args={"client_encoding": "utf8"},
            isolation_level="READ COMMITTED",
            pool_size=READERS + self.writers,
        )
        event.listen(self.engine, "connect", self._configure)

    def awaits_first_use(self) -> bool:
        return False

    def begin_writing(self, connection: Connection, exclusive: bool) -> None:
        if exclusive:
            connection.exec_driver_sql(f"SELECT pg_advisory_xact_lock({_EXCLUSIVE_LOCK})")

    def interrupt(self, driver: Any) -> None:
        # A frozen server would not act on a cancel request. Hanging up frees our thread regardless.
        with contextlib.suppress(OSError), socket.socket(fileno=socket.dup(driver.fileno())) as line:
            line.shutdown(socket.SHUT_RDWR)

    def _configure(self, driver: Any, _: object) -> None:
        encoding = driver.info.parameter_status("server_encoding")
        if encoding not in ("UTF8", "SQL_ASCII"):
            driver.close()
            raise Unavailable(f"The database's encoding is {encoding}. Create it with ENCODING 'UTF8'.")
        driver.execute(
            f"SET lock_timeout = '{_LOCK_WAIT_S}s';"
            # Frees the rows locked by a replica that froze or lost its network in mid-transaction.
            "SET idle_in_transaction_session_timeout = '10s';"
            "SELECT set_config('synchronous_commit', 'on', false)"
            " WHERE current_setting('synchronous_commit') = 'off'"
        )
        driver.commit()


def backend_for(database_url: str | None) -> Sqlite | Postgres:
    if not database_url:
        return Sqlite(user_data_path("variated", appauthor=False) / "registry.sqlite3")
    try:
        url = make_url(database_url.strip())
    except (ArgumentError, ValueError):
        raise InvalidInput(f"VARIATED_DATABASE_URL is not a URL. {_FORMS}") from None
    kind = url.get_backend_name()
    if kind in ("postgresql", "postgres"):
        return Postgres(url)
    if kind == "sqlite" and url.database and url.database != ":memory:" and not (url.host or url.query):
        return Sqlite(Path(url.database))
    raise InvalidInput(f"VARIATED_DATABASE_URL names neither a SQLite file nor PostgreSQL. {_FORMS}")
