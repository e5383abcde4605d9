"""Release 1.0 wrote the files in `v1_faults/`: a ledger of draws that it got wrong. Never change them."""

import hashlib
import json
from pathlib import Path

from tests.registry.calls import ok, send

FILES = Path(__file__).with_name("v1_faults")
HASHES = json.loads((FILES / "hashes.json").read_bytes())
WRONG = {"distribution": {"name": "poisson", "mean": 2, "shift": 0.14, "upper": 1.14}, "count": 20}


def test_wrong_draws_replay_their_released_bits(api):
    assert ok(send(api, (FILES / "manifest.jsonl").read_bytes()))["draws"] == len(HASHES)
    for number, released in enumerate(HASHES, 1):
        path = f"/v1/streams/faults/draws/{number}"
        assert hashlib.sha256(api.get(path + ".bin").content).hexdigest() == released
        assert "revision 1 is wrong" in ok(api.get(path))["warnings"][0]


def test_a_ledger_keeps_each_draws_revision(stream):
    answers = [ok(stream.draw(WRONG)), ok(stream.draw(WRONG, revision=1)), ok(stream.draw())]
    assert [entry["recipe"]["revision"] for entry in stream.ledger()] == [2, 1, 1]
    assert [ok(stream.get(f"/draws/{number}")) for number in (1, 2, 3)] == answers
    assert (max(answers[0]["values"]), max(answers[1]["values"])) == (1.14, 0.14)
