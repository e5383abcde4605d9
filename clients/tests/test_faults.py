"""Conformance: a fault on the way changes no value, and is either outlived or reported."""

import threading
import time

import pytest

from clients.tests.driving import DRIVERS, Failure
from clients.tests.inputs import STUDY, one_draw
from clients.tests.relay import relay
from tests.support.server import Server, free_port


def without(header, reply):
    return {"headers": {name: value for name, value in reply.headers.items() if name != header}}


FAULTS = {
    "cut": lambda reply: {"body": reply.body[:16]},
    "cut, with no length": lambda reply: {"body": reply.body[:16], "length": None},
    "cut, with a length to match": lambda reply: {"body": reply.body[:16], "length": 16},
    "cut, with a count to match": lambda reply: {
        "body": reply.body[:16],
        "length": 16,
        "headers": reply.headers | {"variated-count": "2"},
    },
    "padded": lambda reply: {"body": b"\0" * 8 + reply.body, "length": None},
    "empty": lambda reply: {"body": b"", "length": 0},
    "stalled": lambda reply: {"body": reply.body[:16], "hang": True},
    "a page": lambda reply: {"body": b"<html>".ljust(len(reply.body)), "headers": {}},
    "no cursor": lambda reply: without("variated-cursor", reply),
    "another version": lambda reply: {
        "body": bytes(len(reply.body)),
        "headers": reply.headers | {"variated-version": "2"},
    },
    "bad gateway": lambda reply: {"status": 502, "body": b"<html>".ljust(len(reply.body))},
    "request timeout": lambda reply: {"status": 408},
}


def spoil(fault, blocks):
    """Spoils these of the binary responses, counted from 0."""
    seen = []

    def change(reply):
        if ".bin" in reply.target:
            seen.append(reply)
            if len(seen) - 1 in blocks:
                vars(reply).update(FAULTS[fault](reply))

    return change


@pytest.mark.parametrize("fault", FAULTS)
def test_a_passing_fault_changes_no_value(driver, server, python, fault):
    # The first block, which the model waits for, and one that is fetched ahead.
    with relay(server, spoil(fault, {4} if fault == "stalled" else {0, 4})) as (url, _):
        driver.connect(url, seconds=1 if fault == "stalled" else 0)
        driver.input("rejection")
        assert driver("next", 6000) == one_draw(python, "rejection", 6000)


@pytest.mark.parametrize("fault", [fault for fault in FAULTS if fault != "stalled"])
def test_a_lasting_fault_gives_no_value(driver, server, fault):
    with relay(server, spoil(fault, range(100))) as (url, replies):
        driver.connect(url, attempts=1)
        driver.input("rejection")
        with pytest.raises(Failure):
            driver("next", 1)
    assert sum(".bin" in reply.target for reply in replies) == 1


@pytest.mark.parametrize("language", ["python", "java", "typescript", "r"])
def test_a_call_that_failed_has_used_no_value(drivers, server, python, language):
    driver = drivers(language)
    with relay(server, spoil("cut", {1})) as (url, _):
        driver.connect(url, attempts=1)
        driver.input("rejection")
        values = []
        with pytest.raises(Failure):
            for _ in range(300):
                values += driver("next", 1)
        values += driver("next", 300)
    assert values == one_draw(python, "rejection", len(values))


def test_a_fault_at_opening_passes_too(driver, server):
    def cut_every_other(reply):
        if reply.number % 2 == 0:
            reply.body = reply.body[:-3]

    with relay(server, cut_every_other) as (url, _):
        driver.connect(url)
        driver.input("triage")
        assert len(driver("labels", 5)) == 5


def test_another_requests_response_is_not_used(driver, server):
    def stale(reply):
        if reply.number == 1:
            vars(reply).update(headers=replies[0].headers, body=replies[0].body)

    with relay(server, stale) as (url, replies):
        driver.connect(url)
        first, second = driver("varying", 0, 0.5, 0.5), driver("varying", 2, 0.5, 0.5)
    driver.connect()
    assert first + second == driver("varying", 0, *[0.5] * 4)


def test_retry_after_is_obeyed(driver, server):
    times = []

    def overloaded_at_first(reply):
        times.append(time.monotonic())
        if reply.number == 0:
            reply.status, reply.headers["retry-after"] = 503, "1"

    with relay(server, overloaded_at_first) as (url, _):
        driver.connect(url)
        assert driver("study", "café", 0) == ["1"]
    assert times[1] - times[0] > 0.9


def test_a_missing_server_is_named(driver):
    port = free_port()
    driver.connect(f"127.0.0.1:{port}", attempts=2)
    with pytest.raises(Failure, match=f"{port}.*running"):
        driver("study", "café", 0)


@pytest.fixture(scope="module")
def small(tmp_path_factory):
    with Server(tmp_path_factory.mktemp("small"), max_values=1000, max_uniforms=1500) as running:
        running.http.put("/v1/studies/café", json=STUDY).raise_for_status()
        yield running


@pytest.mark.parametrize("name", ["rejection", "patient", "endless"])
def test_blocks_shrink_to_the_limits_of_the_server(driver, small, python, name):
    driver.connect(small.url)
    driver.input(name)
    assert driver("rows", 4000) == one_draw(python, name, 4000)


def test_every_run_outlives_a_crash_of_the_server(drivers, small, python):
    runs, values = [drivers(language) for language in DRIVERS], {}

    def go_on(driver):
        values[driver.language] += driver("next", 5000)

    for driver in runs:
        # More attempts than by default, since a busy machine starts a server slowly.
        driver.connect(small.url, attempts=12)
        driver.input("pairs")
        values[driver.language] = driver("next", 501)
    small.kill()
    threads = [threading.Thread(target=go_on, args=(driver,)) for driver in runs]
    for thread in threads:
        thread.start()
    small.start()
    for thread in threads:
        thread.join()
    wanted = one_draw(python, "pairs", 5501)
    assert [language for language in DRIVERS if values[language] != wanted] == []
