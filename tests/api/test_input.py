import gzip
import json

import pytest

from tests.support.wire import connect, reply_on

RECIPE = {"distribution": {"name": "exponential", "mean": 2}, "count": 3, "seed": 42, "stream_name": "délai"}
TEXT = json.dumps(RECIPE, indent=1, ensure_ascii=False)
NORMAL = '{"name":"normal"}'


def refusal(reply, status):
    assert (reply.status_code, reply.headers["Content-Type"]) == (status, "application/problem+json")
    problem = reply.json()
    assert problem.keys() == {"type", "title", "status", "detail", "errors"} and problem["status"] == status
    return problem


@pytest.fixture(scope="module")
def clean(http):
    return http.post("/v1/variates", json=RECIPE).raise_for_status().json()


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"])
def test_any_unicode_encoding(http, clean, encoding):
    assert http.post("/v1/variates", content=TEXT.replace("\n", "\r\n").encode(encoding)).json() == clean


def test_a_code_page_is_read_only_if_declared(http, clean):
    body, declared = TEXT.encode("latin-1"), {"Content-Type": "text/plain; charset=ISO-8859-1"}
    assert http.post("/v1/variates", content=body, headers=declared).json() == clean
    assert "UTF-8" in refusal(http.post("/v1/variates", content=body), 400)["detail"]


def test_a_large_chunked_body(http, clean):
    assert http.post("/v1/variates", content=iter([b" " * 10**6, TEXT.encode()])).json() == clean


def test_a_body_beside_an_offer_of_http_2(server, clean):
    """As Java's HttpClient sends it."""
    body = TEXT.encode()
    head = (
        b"POST /v1/variates HTTP/1.1\r\nHost: test\r\nConnection: Upgrade, HTTP2-Settings\r\nUpgrade: h2c\r\n"
    )
    request = head + b"Content-Length: %d\r\n\r\n" % len(body) + body
    with connect(server) as connection:
        for _ in range(2):
            connection.sendall(request)
            assert json.load(reply_on(connection)) == clean


@pytest.mark.parametrize(
    ("body", "status", "words"),
    [
        (b"", 400, "empty"),
        (b"{'count': 1}", 400, "double quotes"),
        (b'{"count": 1,}', 400, "extra comma"),
        (b'{"bound": 2,5}', 400, "decimal comma"),
        (b"distribution=normal", 400, "GET"),
        (b"{} {}", 400, "line 1, column 4"),
        (b"{distribution:{name:normal}}", 400, "Windows shells"),
        (b'{"antithetic": True}', 400, "lower case"),
        (b'{"distribution": {"name": "normal"}', 400, "ends early"),
        (b'{"bound": .5}', 400, "0.5"),
        (b'{"count": 10^6}', 400, "1e6"),
        (b'{"count": 1,000}', 400, "thousands"),
        (b'{"count": 1 "seed": 2}', 400, "Put a comma"),
        (b"```json\n{}\n```", 400, "Markdown"),
        (b"{} // none", 400, "comment"),
        (b"recipe.json", 400, "@FILE"),
        (b"--boundary\r\n", 400, "multipart"),
        (b"%7B%7D", 400, "percent-encoded"),
        (gzip.compress(TEXT.encode(), mtime=0), 400, "uncompressed"),
        (b"[" * 50_000, 400, "nested"),
        (b"[" + b"[]," * 3_100_000 + b"[]]", 413, "lists and objects"),
        (b"null", 422, "JSON object"),
        (b'{"\\ud800": 1}', 422, "Unknown"),
        (b'{"distribution": %s, "seed": %s}' % (NORMAL.encode(), b"9" * 10**6), 422, "seed"),
        (b'{"distribution": {"name": "normal", "mean": 1%s}}' % (b"0" * 350), 422, "mean"),
        (b'{"distribution": {"name": "normal", "mean": 1e999}}', 422, "finite"),
        (b'{"distribution": {"name": "normal", "mean": -Infinity}}', 422, "finite"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_bad_body_is_explained(http, body, status, words):
    assert words in refusal(http.post("/v1/variates", content=body), status)["detail"]


def test_a_repeated_field_is_located(http):
    body = '{"distribution": {"name": "mixture", "components": [{"name": "normal", "sd": 1, "sd": 2}]}}'
    [fault] = refusal(http.post("/v1/variates", content=body), 422)["errors"]
    assert fault["pointer"] == "/distribution/components/0/sd"


def test_a_query_beside_a_body_is_not_ignored(http):
    assert "query" in refusal(http.post("/v1/variates?seed=1", json=RECIPE), 422)["detail"]


@pytest.mark.parametrize(
    ("query", "body"),
    [
        ("distribution=Normal&mean=1e+05&antithetic=TRUE", {"mean": 1e5, "antithetic": True}),
        ("distribution=normal&stream_name=d%C3%A9lai+2", {"stream_name": "délai 2"}),
        (f"distribution={NORMAL}&sd=2&upper=1", {"sd": 2, "upper": 1}),
        ("distribution=normal&parameters%5Bsd%5D=2", {"sd": 2}),
        ("distribution=discrete&values[]=1&values[]=7", {"name": "discrete", "values": [1, 7]}),
        ("distribution=discrete&values=1,2.5&values=7", {"name": "discrete", "values": [1, 2.5, 7]}),
        (
            f"distribution=mixture&components=[{NORMAL}]",
            {"name": "mixture", "components": [{"name": "normal"}]},
        ),
        (
            "distribution=normal&generator=lcg&lcg.a=5&lcg[c]=1&parameters[lcg.m]=64",
            {"generator": "lcg", "lcg": {"a": 5, "c": 1, "m": 64}},
        ),
        (
            'distribution=normal&generator=lcg&lcg={"a":5,"c":1,"m":64}',
            {"generator": "lcg", "lcg": {"a": 5, "c": 1, "m": 64}},
        ),
    ],
)
def test_a_query_is_the_same_request(http, query, body):
    outer = {
        field: body.pop(field) for field in ("antithetic", "stream_name", "generator", "lcg") if field in body
    }
    recipe = {"distribution": {"name": "normal", **body}, "count": 4, "seed": 1, **outer}
    by_post = http.post("/v1/variates", json=recipe).raise_for_status()
    assert http.get(f"/v1/variates?{query}&count=4&seed=1").json() == by_post.json()


@pytest.mark.parametrize(
    ("query", "pointer", "words"),
    [
        ("distribution=normal&seed=1&seed=2", "/seed", "repeated"),
        ("distribution=normal&sd=1&sd=2", "/distribution/sd", "repeated"),
        ("distribution=normal&name=uniform", "/distribution/name", "repeated"),
        ("distribution=normal&substrem=1", "/substrem", "'substream'"),
        ("distribution=normal&maen=1", "/distribution/maen", "'mean'"),
        ("distribution=normal&stream=", "/stream", "whole number"),
        ("distribution=normal&proposal=uniform", "/proposal", "JSON"),
        ("mean=2", "/distribution", "?distribution=exponential"),
        ("distribution=normal&format=csv", "/format", "variates.csv"),
        ("distribution=normal&sep=;", "/distribution/sep", "delimiter, decimal and bom"),
        ('distribution=categorical&labels=["a"', "/distribution/labels", "as JSON"),
        ("distribution=normal&amp;seed=1", "/amp;seed", "not &amp;"),
        ("distribution=normal?seed=1", "/distribution/name", "Separate fields with &"),
        ("distribution=density&pdf=x+1&min=0&max=1", "/distribution/pdf", "%2B"),
    ],
)
def test_a_bad_query_is_explained(http, query, pointer, words):
    [fault] = refusal(http.get(f"/v1/variates?{query}"), 422)["errors"]
    assert fault["pointer"] == pointer and words in fault["detail"]


@pytest.mark.parametrize(
    ("path", "words"),
    [
        ("/v1/varaites", "mean /v1/variates?"),
        ("/variates", "mean /v1/variates?"),
        ("/v1/variates.json", "JSON with no suffix, and takes .bin, .txt, .csv, .npy, .xlsx"),
        ("/v1/ppf", "mean /v1/quantile?"),
        ("/v1", "'/v1'. The routes"),
    ],
)
def test_an_unknown_path_names_the_nearest(http, path, words):
    assert words in refusal(http.get(path), 404)["detail"]


def test_a_body_beside_a_get_is_not_ignored(http):
    reply = http.request("GET", "/v1/variates?distribution=normal", json={"seed": 1})
    assert "no body" in refusal(reply, 422)["detail"]


def test_a_wrong_method_names_the_right_ones(http):
    reply = http.get("/v1/traces")
    assert "POST" in refusal(reply, 405)["detail"] and reply.headers["Allow"] == "POST"


@pytest.mark.parametrize(
    ("request_bytes", "status"),
    [(b"GET /a b c\r\n\r\n", 400), (b"GET /v1/cdf?at=%s HTTP/1.1\r\n\r\n" % (b"1," * 40_000), 414)],
    ids=["malformed", "long URL"],
)
def test_bad_http_gets_a_problem_too(server, request_bytes, status):
    with connect(server, request_bytes) as connection:
        assert json.load(reply_on(connection))["status"] == status
