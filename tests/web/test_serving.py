"""The page's files and headers. These need no browser."""

from pathlib import Path

import variated.web

FOLDER = Path(variated.web.__file__).parent
MEDIA_TYPES = {".js": "text/javascript", ".css": "text/css", ".svg": "image/svg+xml"}


def test_the_policy_allows_nothing_but_this_server(http):
    reply = http.get("/")
    assert reply.headers["content-type"] == "text/html; charset=utf-8"
    policy = dict(rule.split(" ", 1) for rule in reply.headers["content-security-policy"].split("; "))
    assert policy.pop("require-trusted-types-for") == "'script'"
    assert {policy[name] for name in ("default-src", "base-uri", "form-action", "frame-ancestors")} == {
        "'none'"
    }
    assert set(policy.values()) == {"'none'", "'self'"}


def test_every_asset_is_served_with_its_type_and_revalidated(http):
    files = [file for file in (FOLDER / "assets").rglob("*") if file.is_file()]
    assert files
    for file in files:
        reply = http.get(file.relative_to(FOLDER).as_posix())
        assert reply.content == file.read_bytes()
        assert reply.headers["content-type"].startswith(MEDIA_TYPES[file.suffix])
        assert reply.headers["x-content-type-options"] == "nosniff"
        assert reply.headers["cache-control"] == "no-cache"
        assert http.get(reply.url, headers={"If-None-Match": reply.headers["etag"]}).status_code == 304


def test_other_paths_and_methods_get_problems(http):
    for path in (
        "/assets/missing.js",
        "/assets/",
        "/assets/%2e%2e/__init__.py",
        "/assets/%00",
        "/assets/" + "a" * 300,
    ):
        reply = http.get(path)
        assert (reply.status_code, reply.headers["content-type"]) == (404, "application/problem+json"), path
    assert http.post("/").status_code == 405
