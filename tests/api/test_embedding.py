"""`create_app` under plain uvicorn, mounted in another application, and behind a proxy's prefix."""

import asyncio
import re
import subprocess
import sys
from contextlib import suppress
from typing import Annotated
from urllib.parse import urljoin

import httpx
import pytest
from fastapi import APIRouter, FastAPI, Query

from tests.support.server import environment, free_port
from tests.support.wire import eventually
from variated.api.app import create_app
from variated.api.dependencies import FromQuery, RawBody, SettingsDep, get_owner
from variated.api.route import TolerantRoute
from variated.fields import Model
from variated.settings import Settings

KEY = "a-key-that-is-long-enough"
SIGNED = {"Authorization": f"Bearer {KEY}"}
ORIGIN = "https://lab.example.org"
DRAW = {"distribution": {"name": "normal"}, "count": 2}


@pytest.fixture(scope="module")
def app(tmp_path_factory):
    database = f"sqlite:///{tmp_path_factory.mktemp('embedded')}/registry.db"
    settings = Settings(
        database_url=database, api_keys=f"ann:{KEY}", cors_origins=ORIGIN, access_log=False, max_entries=5
    )
    return create_app(settings)


@pytest.fixture(scope="module")
def runner():
    with asyncio.Runner() as runner:
        yield runner


def mounted(app, prefix):
    outer = FastAPI(openapi_url=None)
    outer.mount(prefix, app)
    return outer


#: From the app to what serves it, the server's root path, and the prefix that callers use.
PLACES = {
    "alone": lambda app: (app, "", ""),
    "mounted": lambda app: (mounted(app, "/random"), "", "/random"),
    "mounted at /v1": lambda app: (mounted(app, "/v1"), "", "/v1"),
    "root path": lambda app: (app, "/a/b", "/a/b"),
    "both": lambda app: (mounted(mounted(app, "/docs"), "/x"), "/a", "/a/x/docs"),
}


@pytest.fixture(params=PLACES)
def call(request, app, runner):
    """No lifespan runs here."""
    served, root_path, prefix = PLACES[request.param](app)
    client = httpx.AsyncClient(transport=httpx.ASGITransport(served, root_path=root_path))

    def call(method, path, **options):
        url = path if path.startswith("http") else f"http://test{prefix}{path}"
        return runner.run(client.request(method, url, **options))

    call.prefix = prefix
    return call


def test_every_operation_but_the_probes_needs_a_key(app, call):
    for path, methods in app.openapi()["paths"].items():
        for method in methods:
            response = call(method, re.sub(r"\{\w+\}", "1", path), headers={"Authorization": "Bearer wrong"})
            assert response.status_code == (200 if path in ("/healthz", "/readyz", "/metrics") else 401), path
    assert call("GET", "/v1/nothing").status_code == call("HEAD", "/v1/generators").status_code == 401


def test_streams_work_and_another_origin_cannot_move_them(call):
    assert call("PUT", "/v1/streams/s", headers=SIGNED).status_code == 201
    foreign = SIGNED | {"Origin": "https://elsewhere.example"}
    assert call("POST", "/v1/streams/s/variates", json=DRAW, headers=foreign).status_code == 403
    assert call("POST", "/v1/streams/s/variates", json=DRAW, headers=SIGNED).json()["draw"] == 1
    assert call("DELETE", "/v1/streams/s", headers=SIGNED).status_code == 204


@pytest.mark.parametrize("path", ["", "/", "/docs", "/docs/"])
def test_pages_find_their_files(call, path):
    page = call("GET", path, follow_redirects=True).raise_for_status()
    links = re.findall(r"""(?:src=|href=|url: )["']([^"'#]+)""", page.text)
    assert len(links) > 3
    for link in links:
        assert call("GET", urljoin(str(page.url), link)).status_code == 200, link


def test_the_document_and_the_errors_know_the_prefix(call):
    assert call("GET", "/openapi.json").json()["servers"][0]["url"] == (call.prefix or "/")
    assert "mean /v1/variates?" in call("GET", "/v1/varaites", headers=SIGNED).json()["detail"]
    assert call("PATCH", "/v1/streams/s", headers=SIGNED).headers["Allow"] == "DELETE, GET, HEAD, PUT"


def test_a_listed_origin_can_read_every_header(app, call):
    exposed = call("GET", "/healthz", headers={"Origin": ORIGIN}).headers["Access-Control-Expose-Headers"]
    named = set(re.findall(r"'(Variated-[\w-]+)'", str(app.openapi())))
    assert "Variated-Seed" in named and named | {"ETag"} <= set(exposed.split(", "))


class Words(Model):
    words: list[str]


def test_an_endpoint_of_one_s_own(app, runner):
    router = APIRouter(route_class=TolerantRoute)

    @router.post("/upload")
    async def upload(data: RawBody, query: FromQuery[Words], settings: SettingsDep):
        return [data.hex(), query.words, settings.max_entries]

    @router.post("/text")
    async def text(body: Words, times: Annotated[int, Query()] = 1):
        return body.words * times

    app.include_router(router)
    client = httpx.AsyncClient(transport=httpx.ASGITransport(app), base_url="http://test", headers=SIGNED)

    def post(path, content):
        return runner.run(
            client.post(path, content=content, headers={"Content-Type": "application/json"})
        ).json()

    assert post("/upload?words=a,b", b"\xff{") == ["ff7b", ["a", "b"], 5]
    assert "empty" in post("/upload?words=a", b"")["detail"]
    assert post("/text?times=2", b'{"words": ["a", "b"]}') == ["a", "b", "a", "b"]
    assert post("/text?times=x", b'{"words": []}')["errors"][0]["pointer"] == "/times"
    assert "the limit is 5" in post("/text", b'{"words": ["a", "b", "c", "d", "e", "f"]}')["detail"]


def test_the_owner_can_be_overridden(app, runner, monkeypatch):
    client = httpx.AsyncClient(transport=httpx.ASGITransport(app), base_url="http://test", headers=SIGNED)
    runner.run(client.put("/v1/streams/anns")).raise_for_status()
    monkeypatch.setitem(app.dependency_overrides, get_owner, lambda: "bob")
    assert runner.run(client.get("/v1/streams/anns")).status_code == 404


def test_plain_uvicorn_behind_a_proxy(tmp_path):
    port = free_port()
    command = [
        "uvicorn",
        "--factory",
        "variated:create_app",
        "--port",
        str(port),
        "--root-path",
        "/random",
    ]
    settings = environment(database_url=f"sqlite:///{tmp_path}/registry.db", api_keys=f"ann:{KEY}")
    with (
        subprocess.Popen([sys.executable, "-m", *command], env=settings) as server,
        httpx.Client(base_url=f"http://127.0.0.1:{port}", trust_env=False) as client,
    ):

        def answers():
            assert server.poll() is None
            with suppress(httpx.TransportError):
                return client.get("/readyz").is_success
            return False

        try:
            eventually(answers, 120)
            path = "/v1/variates.bin?distribution=normal&count=1e5"
            assert client.get(path).status_code == 401
            assert len(client.get(path, headers=SIGNED).content) == 800_000
            assert client.get("/assets/main.js").is_success and client.get("/docs").is_success
        finally:
            server.terminate()
