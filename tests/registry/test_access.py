import pytest

from tests.registry.calls import UNIFORM, StreamAt, exported, ok, refused, send
from tests.support.server import Server
from variated.errors import InvalidInput
from variated.registry.keys import read_keys

FRIEND = "https://lab.example.org"


def test_owners_see_only_their_own_streams_and_keep_them_when_keys_change(tmp_path, database_url):
    file = tmp_path / "keys"
    file.write_text("ann:secret-old\n")
    settings = {"api_keys": "bob:secret-bob", "api_keys_file": file, "cors_origins": FRIEND}
    with Server(tmp_path, database_url=database_url, **settings) as server:
        http, stream = server.http, StreamAt(server.http, "a")
        for path in ("/v1/streams", "/v1/distributions", "/v1/variates?distribution=normal", "/v1/nothing"):
            reply = http.get(path)
            assert refused(reply, 401) and reply.headers["www-authenticate"] == "Bearer"
        ok(http.get("/readyz"))
        for wrong in ("Bearer secret-ol", "Bearer", "Basic secret-old", "Bearer ann:secret-old"):
            refused(http.get("/v1/streams", headers={"Authorization": wrong}), 401)

        http.headers["Authorization"] = "bearer secret-old"
        drawn = ok(stream.created(seed=1).draw(key="k", count=3))
        manifest = exported(http)

        http.headers["Authorization"] = "Bearer secret-bob"
        for reply in (
            stream.get(),
            stream.draw(),
            stream.seek(offset=0),
            stream.get("/draws/1"),
            stream.delete(),
        ):
            refused(reply, 404)
        assert ok(http.get("/v1/streams")) == {"streams": []} and b'"draws":0' in exported(http)
        assert ok(send(http, manifest))["new_streams"] == 1
        friendly = http.post(f"{stream.path}/variates", json=UNIFORM, headers={"Origin": FRIEND})
        assert ok(friendly)["draw"] == 2 and friendly.headers["access-control-allow-origin"] == FRIEND

        server.stop()
        file.write_text("ann:secret-new\n")
        server.start()
        http.headers["Authorization"] = "Bearer secret-old"
        refused(stream.get(), 401)
        http.headers["Authorization"] = "Bearer secret-new"
        assert ok(stream.draw(key="k", count=3)) == drawn and stream.cursor() == (0, 3, 1)
    assert "secret-" not in server.log


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_key_files_as_people_write_them(tmp_path, encoding):
    file = tmp_path / "keys"
    file.write_bytes("# The lab\r\nann : a:b=  # old\r\n\r\nann:c#d, zoë:e".encode(encoding))
    assert read_keys("bob:f,", file) == {"f": "bob", "a:b=": "ann", "c#d": "ann", "e": "zoë"}


@pytest.mark.parametrize("pairs", ["secret", "ann:", ":secret", "ann:secret,bob:secret", "ann:secret x", ","])
def test_bad_keys_are_refused_without_being_quoted(pairs):
    with pytest.raises(InvalidInput) as refusal:
        read_keys(pairs, None)
    assert "secret" not in refusal.value.detail


def test_a_missing_or_empty_key_file_does_not_open_the_server(tmp_path):
    (tmp_path / "empty").write_text("# nobody\n")
    for name in ("missing", "empty"):
        with pytest.raises(InvalidInput, match=name):
            read_keys("", tmp_path / name)


@pytest.mark.parametrize("backend", ["sqlite"])
@pytest.mark.parametrize(
    "headers",
    [
        {"Origin": FRIEND},
        {"Origin": "null"},
        {"Origin": "http://127.0.0.1:1"},
        {"Sec-Fetch-Site": "cross-site"},
        {"Sec-Fetch-Site": "same-site"},
    ],
)
def test_a_page_from_another_origin_changes_nothing(api, stream, headers):
    changes = [("POST", "/variates.bin"), ("POST", "/seek"), ("PUT", ""), ("DELETE", "")]
    for method, path in [
        *((method, stream.path + route) for method, route in changes),
        ("POST", "/v1/manifest"),
    ]:
        reply = api.request(method, path, json=UNIFORM, headers=headers)
        assert refused(reply, 403) and "access-control-allow-origin" not in reply.headers
    assert stream.cursor() == (0, 0, 0)


@pytest.mark.parametrize("backend", ["sqlite"])
def test_the_servers_own_page_may_draw_even_behind_a_proxy(api, stream, replicas):
    for headers in (
        {"Origin": replicas[0].url},
        {"Origin": FRIEND, "Sec-Fetch-Site": "same-origin"},
        {"Origin": FRIEND, "X-Forwarded-Host": "lab.example.org"},
        {"Origin": "http://127.0.0.1:1", "Host": "127.0.0.1"},
    ):
        ok(api.post(f"{stream.path}/variates", json=UNIFORM, headers=headers))
