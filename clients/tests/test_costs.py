"""Conformance: what a model costs in requests, bytes, threads and connections, by counting."""

import pytest

from clients.tests.inputs import NORMAL
from clients.tests.relay import relay
from tests.support.wire import eventually

NAMES = [f"x{number}" for number in range(50)]


@pytest.fixture(scope="module", autouse=True)
def wide(python):
    python.push_study("wide", {"seed": 1, "inputs": {name: {"distribution": NORMAL} for name in NAMES}})


def replicate(driver, number, count):
    driver("replication", "", number, 0)
    for name in NAMES:
        driver("input", name)
        driver("next", count)


def counts(replies):
    return [int(reply.headers["variated-count"]) for reply in replies if ".bin" in reply.target]


def test_a_short_replication_costs_one_small_request_an_input(driver, server):
    with relay(server) as (url, replies):
        driver.connect(url)
        driver("study", "wide", 0)
        replicate(driver, 0, 10)
        replies.clear()
        replicate(driver, 1, 10)
    assert len(replies) == len(NAMES)
    assert max(len(reply.body) for reply in replies) <= 2048


def test_inputs_share_threads_and_connections(driver):
    driver("study", "wide", 0)
    threads, files = driver.count("task"), driver.count("fd")
    for number in range(2):
        # Far enough for every input to fetch ahead.
        replicate(driver, number, 300)
        assert driver.count("task") - threads < 12
        assert driver.count("fd") - files < 25


def test_blocks_grow_and_the_next_is_fetched_ahead(driver, server):
    with relay(server) as (url, replies):
        driver.connect(url)
        driver.input("x0", study="wide")
        driver("next", 10_000)
        eventually(lambda: sum(counts(replies)[:-1]) >= 10_000)
    sizes = counts(replies)
    assert sizes == sorted(set(sizes)) and len(sizes) < 10
    assert sum(sizes) < 10 * 10_000
