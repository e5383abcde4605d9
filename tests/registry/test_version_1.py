"""Release 1.0 wrote the files in `v1/`. Every later release must read them, so never change them."""

import json
import shutil
from pathlib import Path

from sqlalchemy import text

from tests.registry.calls import EXPONENTIAL, StreamAt, exported, ok, records_of, send, sql
from tests.support.server import Server
from variated.registry.streams.records import now

FILES = Path(__file__).with_name("v1")
MANIFEST = (FILES / "manifest.jsonl").read_bytes()
VALUES = json.loads((FILES / "values.json").read_bytes())


def assert_replays(http):
    assert {path: ok(http.get(path))["values"] for path in VALUES} == VALUES


def test_the_database_opens(backend, database_url, tmp_path):
    if backend == "sqlite":
        shutil.copyfile(FILES / "registry.sqlite3", database_url.removeprefix("sqlite:///"))
    with sql(database_url) as connection:
        if backend == "postgres":
            connection.exec_driver_sql((FILES / "postgres.sql").read_text(encoding="utf-8"))
        # As if the upgrade came between a request and its retry.
        connection.execute(text("UPDATE variated_receipts SET time = :now"), {"now": now()})
    with Server(tmp_path, database_url=database_url) as server:
        assert_replays(server.http)
        assert ok(send(server.http, MANIFEST)) == {"streams": 7, "draws": 8, "new_streams": 0, "new_draws": 0}
        stream = StreamAt(server.http, "arrivals")
        assert stream.put(seed=42).status_code == 200
        assert ok(stream.draw(EXPONENTIAL, key="first", count=3))["draw"] == 1
        assert ok(stream.seek(key="second", next_substream=True))["substream"] == 1
        ok(stream.draw())
        assert stream.cursor() == (1, 5, 4)
        ok(server.http.put("/v1/studies/s", json={"seed": 42, "inputs": {"arrivals": EXPONENTIAL}}))
        first = ok(server.http.get("/v1/studies/s/inputs/arrivals?count=3"))
        assert first["values"] == ok(stream.get("/draws/1"))["values"]


def test_the_manifest_imports(api):
    assert ok(send(api, MANIFEST))["new_draws"] == len(VALUES)
    assert_replays(api)
    now_held = records_of(exported(api))
    assert all(record in now_held for record in records_of(MANIFEST)[1:-1])
