"""Valid requests, damaged at random. `scripts/fuzz` runs these for longer and with other seeds."""

import copy
import json
import os
import random
from urllib.parse import urlencode

import pytest

from tests.support.forms import FORMS
from tests.support.schema import DOCUMENT, check_reply
from tests.support.server import Server
from variated.generators import GENERATOR_NAMES
from variated.methods import METHOD_NAMES

SEED = os.environ.get("VARIATED_TEST_SEED", "1")
ROUNDS = 20 * int(os.environ.get("VARIATED_TEST_EFFORT", "5"))
PATHS = [
    f"/v1/{name}"
    for name in ("variates", "cdf", "logpdf", "idf", "isf", "describe", "traces", "arrivals", "summary")
]
QUERY_PATHS = [path for path in PATHS if "get" in DOCUMENT["paths"][path]]
ODD_VALUES = [
    *(None, True, False, [], {}, [[]], [None], [0, 0], [2, 1], [0.5, 1e300], [[1, 0.5], [0.5, 1]], [1] * 6),
    *(0, -0.0, 1, -1, 2, 7, 0.5, 1e-300, 1e300, 2**32, 2**53 - 1, 2**53, 2**64, 10**400, float("nan")),
    *("", " ", "3", "1e3", "2,5", "é", "\x00", "\ud800", "a\r\nb", "linear", "x" * 2000),
    *({"name": "uniform"}, {"name": "poisson", "mean": 3}, {"a": 5, "c": 1, "m": 64}),
]
NAMED_VALUES = {"generator": list(GENERATOR_NAMES), "method": list(METHOD_NAMES)}
TEXT_PIECES = [*'{}[],:"\\-+.e0 &=%;', "%00", "%FF", "%ED%A0%80", "[]", "null", "1e999", "\\ud800"]
BYTE_PIECES = [*(piece.encode() for piece in TEXT_PIECES), b"\x00", b"\xff\xfe", b"\xef\xbb\xbf", b"\x80"]


@pytest.fixture(scope="module")
def http(tmp_path_factory):
    with Server(tmp_path_factory.mktemp("fuzzed"), max_values=2000, max_uniforms=10**6) as server:
        yield server.http
        assert [line for line in server.log.splitlines() if '"level":"info"' not in line] == []


def valid_request(chance, path):
    content = DOCUMENT["paths"][path]["post"]["requestBody"]["content"]["application/json"]
    request = copy.deepcopy(content["example"])
    if "count" in request:
        request["count"] = 200 if path == "/v1/summary" else 5
    for holder in (request, *request.get("columns", ())):
        if "distribution" in holder:
            holder["distribution"] = copy.deepcopy(chance.choice(list(FORMS.values())))
    return request, content["schema"]


def places(value, schema):
    """Each field that the schema allows in this value, and each entry of its lists."""
    if "$ref" in schema:
        schema = DOCUMENT["components"]["schemas"][schema["$ref"].rpartition("/")[2]]
    if isinstance(value, dict):
        for field, part in schema.get("properties", {}).items():
            # The flat schema has every distribution's parameters, and nearly all would be refused by name.
            if field in value or "lower_tail" not in schema["properties"] or field in ("lower", "upper"):
                yield value, field
                yield from places(value.get(field), part)
    elif isinstance(value, list):
        for index, entry in enumerate(value):
            yield value, index
            yield from places(entry, schema.get("items", {}))


def with_odd_values(chance, path):
    request, schema = valid_request(chance, path)
    for _ in range(chance.choice([0, 1, 1, 1, 2])):
        holder, key = chance.choice(list(places(request, schema)))
        holder[key] = copy.deepcopy(
            chance.choice(chance.choice([NAMED_VALUES.get(key, ODD_VALUES), ODD_VALUES]))
        )
    return request


def spliced(chance, text, pieces):
    for _ in range(chance.randint(1, 3)):
        at = chance.randrange(len(text) + 1)
        repeated = text[chance.randrange(at + 1) : at]
        text = (
            text[:at] + chance.choice([*pieces, text[:0], repeated]) + text[at + chance.choice([0, 1, 5]) :]
        )
    return text


def as_query(request):
    flat = request | request.get("distribution", {})
    if "name" in flat:
        flat["distribution"] = flat.pop("name")
    structured = {field: json.dumps(flat[field]) for field in ("components", "transitions") if field in flat}
    return urlencode(flat | structured, doseq=True)


def answer(http, method, path, query="", body=None):
    reply = http.request(method, f"{path}?{query}" if query else path, content=body)
    try:
        assert reply.status_code in (200, 400, 422), reply.text
        check_reply(DOCUMENT["paths"][path][method], reply)
    except Exception as error:
        error.add_note(f"{method} {path}?{query} {body!r:.2000}")
        raise
    return reply


@pytest.mark.parametrize("path", PATHS)
def test_odd_values_are_refused_or_served_reproducibly(http, path):
    chance, served = random.Random(SEED + path), 0
    for _ in range(ROUNDS):
        reply = answer(http, "post", path, body=json.dumps(with_odd_values(chance, path)))
        served += reply.is_success
        if recipe := reply.json().get("recipe"):
            # A summary's recipe is that of its sample, without the bins.
            # A trace's has stream numbers, so it gets no warning about a name.
            apart = {"histogram": None} | ({"warnings": None} if path == "/v1/traces" else {})
            assert http.post(path, json=recipe).json() | apart == reply.json() | apart, recipe
    assert 0 < served < ROUNDS


def test_damaged_bodies_are_refused_or_read_as_json_reads_them(http):
    chance = random.Random(SEED)
    for _ in range(3 * ROUNDS):
        path = chance.choice(PATHS)
        text = json.dumps(valid_request(chance, path)[0])
        body = spliced(chance, text.encode(chance.choice(["utf-8", "utf-8", "utf-16"])), BYTE_PIECES)
        reply = answer(http, "post", path, body=body)
        if reply.is_success and path in QUERY_PATHS[1:]:
            request = json.loads(body.decode(json.detect_encoding(body)).strip("\ufeff\x00"))
            assert http.post(path, json=request).content == reply.content, body


def test_a_query_equals_its_post_and_survives_damage(http):
    chance = random.Random(SEED)
    for _ in range(ROUNDS):
        path = chance.choice(QUERY_PATHS)
        request, _ = valid_request(chance, path)
        query = as_query(request)
        assert answer(http, "get", path, query).content == http.post(path, json=request).content, query
        for _ in range(4):
            answer(http, "get", path, spliced(chance, query, TEXT_PIECES))
