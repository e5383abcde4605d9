"""Runs every case in tests/reference/*.json against a live server.

A case has an `id`, a `path`, a JSON `body` (or raw `text`; with neither it is a GET), and one or both of
  `expect`: fields the reply must hold (null: must lack); `rtol` and `atol` loosen the non-integers
  `refuse`: words that a 4xx problem must contain
"""

import json
from pathlib import Path

import pytest

FILES = sorted(Path(__file__).parents[1].glob("reference/*.json"))


def cases():
    for file in FILES:
        content = json.loads(file.read_text(encoding="utf-8"))
        for case in content.get("cases", []):
            if "path" in case:
                yield pytest.param(case, id=f"{file.stem}: {case['id']}")


def compare(want, got, rtol=0, atol=0, where=""):
    if isinstance(want, dict):
        for field, value in want.items():
            assert (field in got) == (value is not None), f"{where}/{field}"
            if value is not None:
                compare(value, got[field], rtol, atol, f"{where}/{field}")
    elif isinstance(want, list):
        assert len(got) == len(want), where
        for place, value in enumerate(want):
            compare(value, got[place], rtol, atol, f"{where}/{place}")
    elif isinstance(want, float):
        assert abs(got - want) <= atol + rtol * abs(want), f"{where}: wanted {want!r}, got {got!r}"
    else:
        assert got == want, where


@pytest.mark.parametrize("case", list(cases()))
def test_case(http, case):
    text = json.dumps(case["body"]) if "body" in case else case.get("text")
    if text is None:
        reply = http.get(case["path"])
    else:
        headers = {"Content-Type": case.get("content_type", "application/json")}
        reply = http.post(case["path"], content=text.encode(case.get("encoding", "utf-8")), headers=headers)
    if reply.status_code == 200 and "expect" in case:
        compare(case["expect"], reply.json(), case.get("rtol", 0), case.get("atol", 0))
    else:
        assert "refuse" in case and reply.status_code in (400, 413, 422), reply.text[:500]
        assert reply.json()["status"] == reply.status_code
        assert [word for word in case["refuse"] if word.lower() not in reply.text.lower()] == []


@pytest.mark.parametrize("got", [{"a": [1.1, 2]}, {"a": [1.0, 3]}, {"a": [1.0]}, {}, {"a": [1.0, 2], "b": 0}])
def test_the_comparison_notices_a_wrong_reply(got):
    with pytest.raises(AssertionError):
        compare({"a": [1.0, 2], "b": None}, got, rtol=0.01)
