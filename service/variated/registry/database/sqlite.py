"""A registry in one SQLite file."""

import logging
import os
import sqlite3
import time
from contextlib import suppress
from pathlib import Path
from typing import Any

from sqlalchemy import URL, Connection, create_engine, event
from sqlalchemy.pool import ConnectionPoolEntry

_log = logging.getLogger("variated.registry")


class FileReplaced(OSError):
    """SQLite would go on writing to a file that has lost its name, and confirm what nobody can read back."""


class Sqlite:
    # SQLite lets in one writer at a time and makes the others poll, so ours queue for one thread.
    writers = 1

    def __init__(self, path: Path, readers: int, lock_wait: float) -> None:
        self._path = path.expanduser().absolute()
        self._lock_wait = lock_wait
        self._used = False
        self.location = f"SQLite file {self._path}"
        self.engine = create_engine(
            URL.create("sqlite", database=str(self._path)),
            connect_args={"timeout": lock_wait, "isolation_level": None},
            pool_size=readers + self.writers,
        )
        event.listen(self.engine, "do_connect", self._make_folder)
        event.listen(self.engine, "connect", self._configure)

    def awaits_first_use(self) -> bool:
        """Whether there is no file yet, and nothing in the way of making one."""
        with suppress(OSError):
            if not self._used and not self._path.exists():
                folder = next(parent for parent in self._path.parents if parent.exists())
                return folder.is_dir() and _is_writable(folder)
        return False

    def begin(self, connection: Connection, writing: bool, exclusive: bool) -> None:
        if writing:
            connection.exec_driver_sql("BEGIN IMMEDIATE")
        opened: dict[Path, int | None] = connection.info["inodes"]
        if gone := [file for file, inode in opened.items() if _inode(file) != inode]:
            _log.error("%s was removed or replaced while in use. Opening what is there now.", gone[0])
            connection.rollback()
            with suppress(sqlite3.Error, OSError):
                _let_go(connection.connection.driver_connection, opened)
            connection.invalidate()
            self.engine.pool.dispose()
            raise FileReplaced(f"{gone[0]} was removed or replaced")

    def recover(self) -> None:
        """Connections are kept: on a full disk they can still read, and new ones could not."""

    def interrupt(self, driver: Any) -> None:
        driver.interrupt()

    def _make_folder(self, *_: object) -> None:
        self._path.parent.mkdir(parents=True, exist_ok=True)
        # SQLite would open it to read, and leave two files beside it that stay read-only after a chmod.
        for file in self._files():
            if file.exists() and not _is_writable(file):
                raise PermissionError(f"this user may not write to {file}")

    def _configure(self, driver: sqlite3.Connection, record: ConnectionPoolEntry) -> None:
        # Workers that switch a new file to WAL together can be refused at once, without the busy wait.
        deadline = time.monotonic() + self._lock_wait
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
        # Reading opens the log and its index.
        driver.execute("PRAGMA schema_version").fetchall()
        record.info["inodes"] = {file: _inode(file) for file in self._files()}
        self._used = True

    def _files(self) -> list[Path]:
        """The database, then its log and that log's index, which lie beside the target of a symbolic link."""
        return [self._path, *(Path(f"{self._path.resolve()}{suffix}") for suffix in ("-wal", "-shm"))]


def _let_go(driver: Any, opened: dict[Path, int | None]) -> None:
    """Make the old file whole, wherever it is now, and keep its log from being applied to a new one."""
    driver.execute("PRAGMA wal_checkpoint(TRUNCATE)").fetchall()
    # The old file's lock keeps another worker from doing this at the same time.
    driver.execute("BEGIN IMMEDIATE")
    for file, inode in list(opened.items())[1:]:
        if _inode(file) == inode:
            file.unlink(missing_ok=True)
    driver.rollback()


def _inode(file: Path) -> int | None:
    try:
        return file.stat().st_ino
    except (FileNotFoundError, NotADirectoryError):
        return None


def _is_writable(path: Path) -> bool:
    # Opening and closing the file to find out would release this process's locks on it.
    return os.access(path, os.W_OK, effective_ids=os.access in os.supports_effective_ids)
