"""A registry on PostgreSQL."""

import contextlib
import re
import socket
from typing import Any
from urllib.parse import parse_qs, unquote

from sqlalchemy import URL, Connection, create_engine, event

from variated.errors import Unavailable

_EXCLUSIVE_LOCK = int.from_bytes(b"variated")
_HOST = re.compile(r"(?:\[(.*)\]|([^:]*))(?::(\d*))?")


class Postgres:
    writers = 4

    def __init__(self, address: str, readers: int, lock_wait: float) -> None:
        """`address` is the URL after its `://`. Raises ValueError or ArgumentError if it cannot be read."""
        url, self.location = _parse(address)
        self._lock_wait = lock_wait
        self.engine = create_engine(
            url,
            connect_args={"client_encoding": "utf8"},
            isolation_level="READ COMMITTED",
            pool_size=readers + self.writers,
        )
        event.listen(self.engine, "connect", self._configure)

    def awaits_first_use(self) -> bool:
        return False

    def begin(self, connection: Connection, writing: bool, exclusive: bool) -> None:
        if exclusive:
            # Every owner's changes of names now wait for this one, so it soon gives up on a locked row.
            connection.exec_driver_sql(
                f"SELECT pg_advisory_xact_lock({_EXCLUSIVE_LOCK}); SET LOCAL lock_timeout = '1s'"
            )

    def recover(self) -> None:
        # Idle connections may be to a server that has died or become a standby.
        self.engine.pool.dispose()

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
            f"SET lock_timeout = '{self._lock_wait}s';"
            # Frees the rows locked by a replica that froze or lost its network in mid-transaction.
            "SET idle_in_transaction_session_timeout = '10s';"
            "SELECT set_config('synchronous_commit', 'on', false)"
            " WHERE current_setting('synchronous_commit') = 'off'"
        )
        driver.commit()


def _parse(address: str) -> tuple[URL, str]:
    """The URL for SQLAlchemy, and one that is safe to log.

    SQLAlchemy's parser takes no list of hosts. It and libpq's end a password at its first @, and then
    quote the rest as the host's name.
    """
    from psycopg.pq import Conninfo

    # A password may hold a ?, and an option an @.
    keywords = "|".join(option.keyword.decode() for option in Conninfo.get_defaults())
    before_options = re.split(rf"\?(?:{keywords})=", address)[0]
    credentials, at, _ = before_options.rpartition("@")
    user, colon, password = credentials.partition(":")
    place, _, query = address[len(credentials + at) :].partition("?")
    hosts, _, database = place.partition("/")

    options: dict[str, Any] = {"connect_timeout": "3", "application_name": "variated"}
    names, ports = zip(*map(_host_and_port, hosts.split(",")), strict=True)
    if len(names) > 1:
        options |= {"host": ",".join(names), "port": ",".join(ports), "target_session_attrs": "read-write"}
    options |= {name: values[0] if len(values) == 1 else values for name, values in parse_qs(query).items()}
    url = URL.create(
        "postgresql+psycopg",
        username=unquote(user) or None,
        password=unquote(password) or None,
        host=names[0] or None,
        port=int(ports[0]) if ports[0] else None,
        database=unquote(database) or None,
        query=options,
    )
    # The options are left out because they can hold a password too.
    return url, f"postgresql://{user}{':***' if colon else ''}{at}{place}"


def _host_and_port(text: str) -> tuple[str, str]:
    if not (match := _HOST.fullmatch(text)):
        raise ValueError("not a host and a port")
    return unquote(match[1] or match[2] or ""), match[3] or ""
