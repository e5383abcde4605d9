"""Choosing between SQLite and PostgreSQL. The operations guide lists what is assumed of each."""

from pathlib import Path

from platformdirs import user_data_path
from sqlalchemy import make_url
from sqlalchemy.exc import ArgumentError

from variated.errors import InvalidInput
from variated.registry.database.postgres import Postgres
from variated.registry.database.sqlite import Sqlite

READERS = 4
LOCK_WAIT_S = 5
_FORMS = "Use sqlite:///relative/path, sqlite:////absolute/path or postgresql://user:password@host/database."


def backend_for(database_url: str | None) -> Sqlite | Postgres:
    if not database_url:
        return Sqlite(user_data_path("variated", appauthor=False) / "registry.sqlite3", READERS, LOCK_WAIT_S)
    scheme, separator, address = database_url.strip().partition("://")
    try:
        if separator and scheme.partition("+")[0] in ("postgresql", "postgres"):
            return Postgres(address, READERS, LOCK_WAIT_S)
        url = make_url(database_url.strip())
    except (ArgumentError, ValueError):
        raise InvalidInput(f"VARIATED_DATABASE_URL is not a URL. {_FORMS}") from None
    is_file = url.database and url.database != ":memory:" and not (url.host or url.query)
    if url.get_backend_name() == "sqlite" and is_file:
        return Sqlite(Path(str(url.database)), READERS, LOCK_WAIT_S)
    raise InvalidInput(f"VARIATED_DATABASE_URL names neither a SQLite file nor PostgreSQL. {_FORMS}")
