"""A long ledger costs no more work than a short one. `benchmarks/ledger.py` has the times."""

import asyncio
import json
import tracemalloc
from contextlib import aclosing, closing
from functools import partial

from sqlalchemy import text

from variated.registry.database.transactions import Database
from variated.registry.manifest.exporting import export_manifest
from variated.registry.streams import creation, cursor_updates, store
from variated.registry.streams.requests import ExportSelection, StreamDefinition

MILLION = 10**6
ORDER = json.dumps({"distribution": {"name": "uniform"}, "count": 1})
FILL = text("""
INSERT INTO variated_draws
WITH RECURSIVE numbers(n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM numbers WHERE n < :draws)
SELECT :id, n, 0, n - 1, n, 0, 50, :order FROM numbers
""")
ROWS_READ = "SELECT sum(seq_tup_read + idx_tup_fetch) FROM pg_stat_xact_user_tables"


def filled(connection, name, draws):
    stream = creation.new_stream("owner", name, StreamDefinition())._replace(draws=draws, offset=draws)
    store.add_streams(connection, [stream])
    connection.execute(FILL, {"id": stream.id, "draws": draws, "order": ORDER})
    return stream


def draw_replay_and_page(connection, stream):
    move = cursor_updates.CursorUpdate(
        cursor_updates.Key("key", b""), None, stream.cursor, cursor_updates.Draw(ORDER, 1, True)
    )
    cursor_updates.commit(connection, [cursor_updates.Group(stream.id, [move], None)])
    stream = store.get_stream(connection, "owner", stream.name)
    for after in (0, stream.draws // 2, stream.draws - 100):
        assert [len(store.read_entries(connection, stream, after, limit)) for limit in (1, 100)] == [1, 100]


def effort(connection, stream):
    """Rows that PostgreSQL reads, or instructions that SQLite runs."""
    if connection.dialect.name == "postgresql":
        before = connection.exec_driver_sql(ROWS_READ).scalar()
        draw_replay_and_page(connection, stream)
        return connection.exec_driver_sql(ROWS_READ).scalar() - before
    steps, driver = [], connection.connection.dbapi_connection
    driver.set_progress_handler(lambda: steps.append(0), 1)
    draw_replay_and_page(connection, stream)
    driver.set_progress_handler(None, 1)
    return len(steps)


async def export_peak(database, lines):
    """The most memory in use until so many lines are out."""
    tracemalloc.start()
    try:
        async with aclosing(
            (await export_manifest(database, "owner", ExportSelection(prefix="long"))).pieces
        ) as pieces:
            while lines > 0:
                lines -= (await anext(pieces)).count(b"\n")
        return tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()


def test_a_million_draws_add_no_work_and_no_memory(database_url):
    async def check(database):
        write = partial(database.run, "write", patience=300)
        short = await write(partial(filled, name="short", draws=1000))
        little = await write(partial(effort, stream=short))
        long = await write(partial(filled, name="long", draws=MILLION))
        assert 0 < await write(partial(effort, stream=long)) < 2 * little
        # These lines alone are 11 MB of text.
        assert await export_peak(database, 40_000) < 8 * 2**20

    with closing(Database(database_url)) as database:
        asyncio.run(check(database))
