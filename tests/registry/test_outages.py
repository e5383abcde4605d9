import resource
import sys

import pytest

from tests.registry.calls import UNIFORM, StreamAt, assert_tiling, exported, ok, refused, send, sql
from tests.support.server import Server

FULL_DISK = """
CREATE FUNCTION no_room() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN RAISE disk_full; END $$;
CREATE TRIGGER no_room BEFORE UPDATE ON variated_streams EXECUTE FUNCTION no_room()
"""


def assert_unavailable(server, *replies):
    for reply in replies:
        refused(reply, 503)
        assert int(reply.headers["retry-after"]) > 0
    ok(server.http.get("/healthz"))
    ok(server.http.post("/v1/variates", json=UNIFORM))


def test_postgres_down_at_the_start_and_crashing_later(tmp_path, cluster):
    url = cluster.new_database()
    server = Server(tmp_path, database_url=url)
    stream = StreamAt(server.http, "a")
    cluster.crash()
    with server:
        try:
            assert_unavailable(server, stream.put(), server.http.get("/readyz"))
        finally:
            cluster.start()
        answers = [ok(stream.created().draw(key="before"))]
        manifest = exported(server.http)

        cluster.crash()
        try:
            reads = [stream.get(), stream.get("/draws/1"), server.http.get("/v1/manifest")]
            writes = [stream.draw(key="during"), stream.seek(offset=0), send(server.http, manifest)]
            assert_unavailable(server, *reads, *writes, stream.delete())
        finally:
            cluster.start()
        answers.append(ok(stream.draw(key="during")))

        # A restart between two requests costs neither of them.
        cluster.crash()
        cluster.start()
        answers.append(ok(stream.draw()))
        ok(server.http.get("/readyz"))
        assert_tiling(stream, answers)
        assert "is unavailable" in server.log and "unasked-password" not in server.log


def test_postgres_out_of_room_between_the_ledger_row_and_the_cursor(tmp_path, cluster):
    url = cluster.new_database()
    with Server(tmp_path, database_url=url) as server:
        stream = StreamAt(server.http, "a").created()
        with sql(url) as connection:
            connection.exec_driver_sql(FULL_DISK)
        assert_unavailable(server, stream.draw(key="k"))
        with sql(url) as connection:
            connection.exec_driver_sql("DROP FUNCTION no_room CASCADE")
        assert_tiling(stream, [ok(stream.draw(key="k"))])


@pytest.mark.skipif(sys.platform != "linux", reason="needs Linux's prlimit")
def test_sqlite_out_of_room(tmp_path):
    with Server(tmp_path) as server:
        stream = StreamAt(server.http, "a").created()
        answers = [ok(stream.draw())]
        # Room for part of the next commit, so that it is torn.
        room = (tmp_path / "registry.db-wal").stat().st_size + 5000
        usual = resource.prlimit(server.pid, resource.RLIMIT_FSIZE)
        resource.prlimit(server.pid, resource.RLIMIT_FSIZE, (room, usual[1]))
        assert_unavailable(server, stream.draw(key="k"), StreamAt(server.http, "b").put())
        resource.prlimit(server.pid, resource.RLIMIT_FSIZE, (room - 5000, usual[1]))
        assert_unavailable(server, server.http.get("/readyz"))
        assert stream.cursor() == (0, 1, 1)
        resource.prlimit(server.pid, resource.RLIMIT_FSIZE, usual)
        assert_tiling(stream, [*answers, ok(stream.draw(key="k"))])


@pytest.mark.skipif(sys.platform != "linux", reason="other systems keep data elsewhere")
def test_the_default_file_is_named_at_the_start_and_made_on_first_use(tmp_path):
    file = tmp_path / "data/variated/registry.sqlite3"
    with Server(tmp_path, database_url="", env={"XDG_DATA_HOME": str(tmp_path / "data")}) as server:
        ok(server.http.get("/readyz"))
        assert str(file) in server.log and not (tmp_path / "data").exists()
        # A file stands where the folder must go.
        (tmp_path / "data").touch()
        assert_unavailable(server, server.http.get("/readyz"), StreamAt(server.http, "a").put())
        (tmp_path / "data").unlink()
        StreamAt(server.http, "a").created()
        assert file.exists()
