"""A database that is taken away, locked or read-only never loses a confirmed draw, and is picked up again."""

import asyncio
import os
import shutil
import sqlite3
import tempfile
from contextlib import closing, contextmanager
from pathlib import Path

import pytest

from tests.registry.calls import UNIFORM, sql
from tests.registry.test_database import Caller, add_stream, ask, row_counts
from variated.errors import InvalidInput, NotFound, Unavailable
from variated.fields import parse
from variated.limits import DEFAULT_LIMITS
from variated.registry.database.backends import backend_for
from variated.registry.database.transactions import Database
from variated.registry.service import Registry
from variated.registry.streams import queue
from variated.registry.streams.requests import StreamDefinition, StreamDraw

NOBODY = 65534
needs_posix = pytest.mark.skipif(os.name != "posix", reason="needs Unix's files and users")


def opened(file):
    return closing(Database(f"sqlite:///{file}"))


def draws_in(file):
    with closing(sqlite3.connect(file)) as connection:
        assert connection.execute("PRAGMA integrity_check").fetchall() == [("ok",)]
        return connection.execute("SELECT count(*) FROM variated_draws").fetchone()[0]


def check(database):
    asyncio.run(database.check())


def draw(registry, owner):
    return registry.draw(owner, "a", parse(StreamDraw, UNIFORM), None, Caller())


@needs_posix
@pytest.mark.parametrize("remove", [Path.unlink, lambda file: shutil.rmtree(file.parent)])
def test_no_draw_is_confirmed_into_a_removed_file(tmp_path, caplog, remove):
    file = tmp_path / "folder/registry.db"

    async def scenario():
        workers = [Registry(f"sqlite:///{file}", DEFAULT_LIMITS) for _ in range(2)]
        async with workers[0].running(), workers[1].running():
            await workers[0].create("ann", "a", StreamDefinition())
            for worker in workers:
                await draw(worker, "ann")
            remove(file)
            with pytest.raises(NotFound):
                await draw(workers[0], "ann")
            await workers[0].create("ann", "a", StreamDefinition())
            return [(await draw(worker, "ann")).number for worker in workers]

    assert asyncio.run(scenario()) == [1, 2]
    assert draws_in(file) == 2 and "removed or replaced" in caplog.text


@needs_posix
@pytest.mark.parametrize("suffix", ["-wal", "-shm"])
def test_removing_the_log_loses_nothing(tmp_path, suffix):
    file = tmp_path / "registry.db"
    with opened(file) as database:
        add_stream(database, "before", draws=3)
        Path(f"{file}{suffix}").unlink()
        add_stream(database, "after", draws=2)
        # What a crash would leave.
        shutil.copytree(tmp_path, tmp_path / "copy")
    assert draws_in(tmp_path / "copy/registry.db") == 5


@needs_posix
def test_a_file_that_is_swapped_for_another_leaves_both_whole(tmp_path):
    file = tmp_path / "registry.db"
    with opened(tmp_path / "backup.db") as backup:
        add_stream(backup, "old", draws=2)
    with opened(file) as database:
        add_stream(database, "recent", draws=30)
        file.rename(tmp_path / "moved.db")
        (tmp_path / "backup.db").rename(file)
        check(database)
        assert row_counts(database)[:2] == [1, 2]
    assert (draws_in(file), draws_in(tmp_path / "moved.db")) == (2, 30)


@contextmanager
def unprivileged(*files):
    """Root may write to anything."""
    user = os.geteuid()
    for file in files:
        os.chown(file, user or NOBODY, -1)
    os.seteuid(user or NOBODY)
    try:
        yield
    finally:
        os.seteuid(user)


@needs_posix
@pytest.mark.parametrize("locked", ["registry.db", ".", "a folder with no file yet"])
def test_an_unwritable_registry_is_not_ready_until_it_is_writable(locked):
    with tempfile.TemporaryDirectory() as name:
        folder, file = Path(name), Path(name, "registry.db")
        with opened(file) as database:
            add_stream(database, "first")
        if not (folder / locked).exists():
            file.unlink()
            locked = "."
        with unprivileged(folder, *folder.iterdir()), opened(file) as database:
            (folder / locked).chmod(0o555)
            with pytest.raises(Unavailable):
                check(database)
            (folder / locked).chmod(0o755)
            check(database)
            add_stream(database, "second", draws=1)
        assert draws_in(file) == 1


def test_a_read_only_postgres_is_not_ready_until_it_is_writable(cluster):
    url = cluster.new_database()
    with closing(Database(url)) as database:
        check(database)
    with sql(url) as administrator, closing(Database(url)) as database:
        alter = f"ALTER DATABASE {administrator.engine.url.database} SET default_transaction_read_only ="
        administrator.exec_driver_sql(f"{alter} on; COMMIT")
        with pytest.raises(Unavailable):
            check(database)
        administrator.exec_driver_sql(f"{alter} off; COMMIT")
        check(database)


def test_the_first_call_after_an_outage_succeeds_despite_stale_connections(cluster):
    url = cluster.new_database()
    with closing(Database(url)) as database:
        check(database)
        with pytest.raises(Unavailable):
            ask(database, "SELECT 1 / 0")
        with sql(url) as connection:
            connection.exec_driver_sql(
                "SELECT pg_terminate_backend(pid, 5000) FROM pg_stat_activity"
                " WHERE datname = current_database() AND pid <> pg_backend_pid()"
            )
        assert ask(database, "SELECT 1") == 1


def test_a_locked_stream_holds_up_no_other(cluster, monkeypatch):
    url = cluster.new_database()

    async def scenario():
        registry = Registry(url, DEFAULT_LIMITS)
        async with registry.running():
            for owner in ("ann", "bob"):
                await registry.create(owner, "a", StreamDefinition())
            with sql(url) as holder:
                holder.exec_driver_sql("SELECT * FROM variated_streams WHERE owner = 'ann' FOR UPDATE")
                with monkeypatch.context() as patch, pytest.raises(Unavailable, match="locked this stream"):
                    patch.setattr(queue, "LOCK_WAIT_S", 0.05)
                    await draw(registry, "ann")
                waiting = asyncio.create_task(draw(registry, "ann"))
                assert [(await draw(registry, "bob")).number for _ in range(3)] == [1, 2, 3]
                assert not waiting.done()
            assert (await waiting).number == 1

    asyncio.run(scenario())


def test_the_first_host_that_answers_is_used(cluster):
    url = cluster.new_database().replace("@", "@%2Fno%2Fsuch%2Ffolder:5432,")
    with closing(Database(url)) as database:
        assert ask(database, "SELECT 1") == 1


@pytest.mark.parametrize(
    ("address", "expected"),
    [
        ("u:one@two@db/d", {"user": "u", "password": "one@two", "host": "db", "dbname": "d"}),
        (
            "u:one@t/w?o#:@db:6/d?sslmode=require",
            {"password": "one@t/w?o#:", "port": 6, "sslmode": "require"},
        ),
        ("u%40x:one%40two%@db/d", {"user": "u@x", "password": "one@two%"}),
        ("db:6/d?user=u@x&password=one@two", {"host": "db", "user": "u@x", "password": "one@two"}),
        ("u:one@a:6,[::1],c:7/d", {"host": "a,::1,c", "port": "6,,7", "target_session_attrs": "read-write"}),
        ("u:one@a,b/d?target_session_attrs=any", {"host": "a,b", "target_session_attrs": "any"}),
        ("u:one@/d?host=a:6&host=b:7", {"host": "a,b", "port": "6,7"}),
        ("%2Frun%2Fpostgresql/d", {"host": "/run/postgresql"}),
        ("/d?options=-c+search_path=x", {"dbname": "d", "options": "-c search_path=x"}),
    ],
)
def test_urls_are_read_as_meant_and_shown_without_any_of_the_password(address, expected):
    backend = backend_for(f"postgresql://{address}")
    _, given = backend.engine.dialect.create_connect_args(backend.engine.url)
    assert {name: given[name] for name in expected} == expected
    assert "one" not in backend.location and "two" not in backend.location


@pytest.mark.parametrize("address", ["u:secret", "u:secret/d", "u:secret@a:x,b/d"])
def test_a_broken_url_is_not_quoted(address):
    with pytest.raises(InvalidInput, match="is not a URL") as refusal:
        backend_for(f"postgresql://{address}")
    assert "secret" not in refusal.value.detail
