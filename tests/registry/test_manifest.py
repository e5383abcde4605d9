import copy
import gzip
import json
import random
import re

import pytest

from tests.registry.calls import (
    EXPONENTIAL,
    REJECTION,
    StreamAt,
    exported,
    ok,
    records_of,
    refused,
    send,
)

# Line 1 is the header, 2 and 6 are streams, 3 to 5 and 7 are draws, and 8 is the end.
LINES = 8


def populate(http, prefix):
    first = StreamAt(http, f"{prefix}.a").created(seed=1, description="café \u2028 \r\n ☃ 𝄞")
    second = StreamAt(http, f"{prefix}.é").created(
        generator="mrg32k3a", state=[1, 2, 3, 4, 5, 6], substream=2
    )
    ok(first.draw(EXPONENTIAL, count=5))
    ok(first.draw(REJECTION, count=5))
    ok(first.seek(substream=1))
    ok(first.draw({"distribution": {"name": "equilikely", "min": 1, "max": 6}}, count=5, antithetic=True))
    ok(second.draw(count=3))
    return first, second


@pytest.fixture
def manifest(api, name):
    """A manifest of streams that the server no longer has."""
    streams = populate(api, name)
    manifest = exported(api, name)
    for stream in streams:
        stream.delete()
    return manifest


def is_absent(api, prefix):
    return ok(api.get("/v1/streams", params={"prefix": prefix})) == {"streams": []}


def test_an_import_restores_everything_and_is_harmless_when_repeated(api, name, manifest):
    assert ok(send(api, manifest)) == {"streams": 2, "draws": 4, "new_streams": 2, "new_draws": 4}
    assert exported(api, name) == manifest
    stream = StreamAt(api, f"{name}.a")
    assert stream.put(seed=1).status_code == 200
    assert ok(stream.draw())["recipe"]["offset"] == 5
    assert ok(send(api, manifest)) == {"streams": 2, "draws": 4, "new_streams": 0, "new_draws": 0}
    assert stream.cursor() == (1, 6, 4)


def test_a_manifest_moves_between_sqlite_and_postgres(sqlite_replicas, postgres_replicas, name):
    here, there = sqlite_replicas[0], postgres_replicas[0]
    first, second = populate(here.http, name)
    ok(send(there.http, exported(here.http, name)))
    for stream, draw in ((first, 1), (first, 2), (first, 3), (second, 1)):
        route = f"/draws/{draw}.bin"
        assert stream.through(there).get(route).content == stream.get(route).raise_for_status().content
    later = ok(first.through(there).draw(REJECTION, count=9))
    assert ok(send(here.http, exported(there.http, name)))["new_draws"] == 1
    assert ok(first.get("/draws/4")) == later
    assert exported(here.http, name) == exported(there.http, name)


def test_a_later_manifest_extends_a_ledger(api, name, manifest):
    stream = StreamAt(api, f"{name}.a").created(seed=1, description=records_of(manifest)[1]["description"])
    stream.draw(EXPONENTIAL, count=5)
    assert ok(send(api, manifest)) == {"streams": 2, "draws": 4, "new_streams": 1, "new_draws": 3}
    assert ok(stream.draw())["draw"] == 4
    assert [entry["next_offset"] for entry in stream.ledger()[2:]] == [5, 6]


def test_a_manifest_of_many_parts(api, name, manifest):
    header, stream, draw, *_ = records_of(manifest)
    draws = [
        {**draw, "draw": n + 1, "recipe": {**draw["recipe"], "offset": 5 * n}, "next_offset": 5 * n + 5}
        for n in range(2500)
    ]
    records = [header, {**stream, "draws": 2500}, *draws, {"type": "end", "streams": 1, "draws": 2500}]
    assert "line 2502" in refused(send(api, records[:-1]), 400) and is_absent(api, name)
    assert "line 3" in refused(send(api, records[:2] + records[3:] * 5), 422)
    assert [ok(send(api, records))["new_draws"] for _ in range(2)] == [2500, 0]
    assert records_of(exported(api, name)) == records


def test_a_manifest_of_many_streams(api, name, manifest):
    header, stream, *_ = records_of(manifest)
    many = [{**stream, "name": f"{name}.{n:04}", "stream": n, "draws": 0} for n in range(1200)]
    end = {"type": "end", "streams": 1200, "draws": 0}
    assert "line 1201:" in refused(send(api, [header, *many[:-1], many[0], end]), 422)
    assert "line 1201:" in refused(send(api, [header, *many[:-1], {**many[-1], "stream": 0}, end]), 409)
    assert ok(send(api, [header, *many, end]))["new_streams"] == 1200
    assert records_of(exported(api, name)) == [header, *many, end]


def test_an_import_yields_to_a_stream_made_while_it_arrives(replicas, api, name, manifest):
    def upload():
        # Far more than the sockets hold, so the server has staged the streams before the rest is taken.
        yield manifest + (b" " * 2**16 + b"\n") * 600
        StreamAt(replicas[1].http, f"{name}.é").created(seed=9)

    assert "meanwhile" in refused(api.post("/v1/manifest", content=upload()), 503)
    assert is_absent(api, f"{name}.a")


def test_a_cut_off_manifest_changes_nothing_and_names_the_line(api, name, manifest):
    lines = manifest.splitlines(keepends=True)
    assert len(lines) == LINES and "empty" in refused(send(api, b""), 400)
    for number in range(1, LINES):
        whole = b"".join(lines[:number])
        assert f"line {number}:" in refused(send(api, whole), 400)
        assert f"line {number + 1}:" in refused(send(api, whole + lines[number][:20]), 400)
    assert is_absent(api, name)


def test_a_conflict_changes_nothing_and_names_the_line(api, name, manifest):
    stream = StreamAt(api, f"{name}.é").created(seed=5)
    assert "line 6:" in refused(send(api, manifest), 409)
    stream.delete()
    stream.created(generator="mrg32k3a", state=[1, 2, 3, 4, 5, 6], substream=2).draw(count=4)
    before = exported(api, name)
    assert "line 7:" in refused(send(api, manifest), 409)
    assert exported(api, name) == before


@pytest.mark.parametrize(
    ("line", "change", "words"),
    [
        (1, {"version": 3}, "later release"),
        (2, {"seed": None}, "neither seed nor state"),
        (2, {"name": "a/b"}, "cannot name"),
        (2, {"ofset": 1}, "offset"),
        (3, {"next_offset": 6}, "ends at offset 5"),
        (3, {"time": "yesterday"}, "not a time"),
        (4, {"draw": 3}, "Expected draw 2"),
        (8, {"draws": 5}, "end line counts"),
    ],
)
def test_an_altered_line_is_named(api, name, manifest, line, change, words):
    records = records_of(manifest)
    records[line - 1].update(change)
    detail = refused(send(api, records), 422)
    assert f"line {line}:" in detail and words in detail and is_absent(api, name)


def test_a_recipe_must_be_its_streams(api, manifest):
    records = records_of(manifest)
    records[2]["recipe"]["seed"] = 2
    assert "line 3:" in refused(send(api, records), 422)


def test_a_copied_stream_may_not_share_uniforms_unawares(api, name, manifest):
    header, stream, *_ = records_of(manifest)
    stream["draws"] = 0
    end = {"type": "end", "streams": 2, "draws": 0}
    assert "twice" in refused(send(api, [header, stream, stream, end]), 422)
    assert "same uniforms" in refused(send(api, [header, stream, {**stream, "name": name}, end]), 409)
    ok(send(api, [header, stream, {**stream, "name": name, "shared": True}, end]))


def test_an_altered_end_of_a_varying_draw_is_caught_at_replay(api, name, manifest):
    records = records_of(manifest)
    records[3]["next_offset"] += 2
    ok(send(api, records))
    assert "altered" in refused(StreamAt(api, f"{name}.a").get("/draws/2"), 409)


FORMS = {
    "byte-order mark": lambda text: text.encode("utf-8-sig"),
    "PowerShell": lambda text: text.replace("\n", "\r\n").encode("utf-16"),
    "big-endian UTF-16 without a mark": lambda text: text.encode("utf-16-be"),
    "carriage returns": lambda text: text.replace("\n", "\r").encode(),
    "blank lines": lambda text: ("\n" + text.replace("\n", " \n\t\n\n")).encode(),
    "no final newline": lambda text: text.rstrip("\n").encode(),
    "longer than one part": lambda text: text.replace("\n", "\r\n" * 20_001).encode("utf-16"),
    "whole numbers with a point": lambda text: re.sub(r'(?<=":)(\d+)(?=[,}])', r"\1.0", text),
    "numbers as text": lambda text: re.sub(r'(?<=":)([\d.]+)(?=[,}])', r'"\1"', text),
    "sorted keys": lambda text: "\n".join(json.dumps(r, sort_keys=True) for r in records_of(text.encode())),
}


@pytest.mark.parametrize("backend", ["sqlite"])
@pytest.mark.parametrize("form", FORMS)
def test_everyday_forms(api, name, manifest, form):
    ok(api.post("/v1/manifest", content=FORMS[form](manifest.decode())))
    assert exported(api, name) == manifest


@pytest.mark.parametrize("backend", ["sqlite"])
def test_forms_that_cannot_be_read_say_why(api, manifest):
    assert "uncompressed" in refused(send(api, gzip.compress(manifest)), 400)
    assert "line 2:" in refused(send(api, manifest.decode().encode("cp1252", "replace")), 400)
    assert "one JSON object a line" in refused(
        send(api, json.dumps(records_of(manifest), indent=1).encode()), 400
    )
    assert "one manifest at a time" in refused(send(api, manifest * 2), 422)


ODD = [
    None,
    True,
    -1,
    0,
    1,
    7,
    2**32,
    2**53,
    2**63,
    10**400,
    0.5,
    1e308,
    float("nan"),
    "",
    "0",
    "\0",
    "\ud800",
]
ODD += ["draw", "end", "lcg", "0001-01-01T00:00+23:00", [], [[]], [1], [1, 2], {}, {"name": "normal"}]


def mutated(manifest, choose):
    records = records_of(manifest)
    match choose.randrange(6):
        case 0:
            at = choose.randrange(len(manifest))
            return (
                manifest[:at] + choose.randbytes(choose.randrange(3)) + manifest[at + choose.randrange(3) :]
            )
        case 1:
            moved = records.pop(choose.randrange(LINES))
            for _ in range(choose.randrange(3)):
                records.insert(choose.randrange(LINES), choose.choice([moved, moved, choose.choice(ODD)]))
        case _:
            place = choose.choice(records)
            while isinstance(place[field := choose.choice(list(place))], dict):
                place = place[field]
            place[field] = copy.deepcopy(choose.choice(ODD))
    return records


def test_fuzzed_manifests_are_refused_by_line_or_imported_soundly(api, name, manifest):
    choose, imported = random.Random(4), 0
    for _ in range(300):
        reply = send(api, mutated(manifest, choose))
        if not reply.is_success:
            assert reply.status_code in (400, 409, 422) and "See line" in reply.text, reply.text
            assert is_absent(api, name)
            continue
        imported += 1
        assert ok(send(api, exported(api, name)))["new_draws"] == 0
        for state in ok(api.get("/v1/streams", params={"prefix": name}))["streams"]:
            stream = StreamAt(api, state["name"])
            for entry in stream.ledger():
                replay = stream.get(f"/draws/{entry['draw']}")
                # Only a replay finds the end of a draw by rejection, or that it is over the limits.
                assert replay.is_success or (
                    entry["recipe"]["method"] == "rejection" and replay.is_client_error
                )
            stream.delete()
    assert 5 < imported < 150
