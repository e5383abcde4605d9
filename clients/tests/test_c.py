"""The C client, built with the address and undefined-behaviour sanitizers."""

import json
import subprocess
import time

import numpy as np
import pytest

from clients.tests.relay import relay
from clients.tests.running import KEY, output, run
from tests.support.server import Server, environment, free_port
from tests.support.wire import eventually

STRICT = "-Wall -Wextra -pedantic -Wconversion -Wshadow -Werror -Iclients/c"
SANITIZED = "-g -fsanitize=address,undefined -fno-sanitize-recover=all"
EXPONENTIAL = {"distribution": {"name": "exponential", "mean": 2}, "seed": 42}
NORMAL = {"distribution": {"name": "normal"}, "seed": 42}
RECIPES = {
    "inversion": EXPONENTIAL | {"stream_name": 'a "count": 1, \\ }', "substream": 3, "offset": 2**40 + 1},
    "box_muller": NORMAL | {"method": "Box-Muller", "offset": 1},
    "truncated pairs": NORMAL | {"distribution": {"name": "normal", "lower": -0.5}, "method": "box_muller"},
    "rejection": NORMAL | {"method": "rejection"},
    "proposal": {
        "distribution": {"name": "beta", "alpha": 2, "beta": 2},
        "seed": 1,
        "method": "rejection",
        "proposal": {"name": "uniform"},
        "bound": 1.6,
    },
    "product": {"distribution": {"name": "poisson", "mean": 9}, "seed": 1, "method": "product"},
    "state": {"distribution": {"name": "uniform"}, "generator": "mrg32k3a", "state": [12345] * 6},
    "no uniforms": {"distribution": {"name": "deterministic", "value": -0.5}, "seed": 1},
}
SURVIVE = {"SURVIVE": "1"}


def build(folder, compiler):
    output(f"{compiler} {STRICT} clients/tests/programs/c/take.c -lcurl -o {folder}/take")
    return folder / "take"


@pytest.fixture(scope="module")
def program(tmp_path_factory):
    return build(tmp_path_factory.mktemp("c"), f"cc -std=c99 {SANITIZED}")


@pytest.fixture(scope="module")
def take(server, program):
    def take(recipe, count, *, block=0, attempts=0, timeout=0, url=server.url, key=KEY, env=None):
        text = recipe if isinstance(recipe, str) else json.dumps(recipe)
        done = run([program, text, *map(str, (count, block, attempts, timeout))], env, url=url, key=key)
        done.stderr = done.stderr.decode()
        assert "Sanitizer" not in done.stderr and "runtime error" not in done.stderr, done.stderr
        return done

    return take


@pytest.fixture(scope="module")
def one_draw(python):
    return lambda recipe, count: python.variates(**recipe | {"count": count}).tobytes()


@pytest.mark.parametrize("name", RECIPES)
@pytest.mark.parametrize(("block", "count"), [(1, 12), (2, 30), (7, 100), (1000, 9001), (0, 100_001)])
def test_values_are_one_long_draw_whatever_the_block(take, one_draw, name, block, count):
    assert take(RECIPES[name], count, block=block).stdout == one_draw(RECIPES[name], count)


@pytest.mark.parametrize(
    "compiler", ["cc -std=c99 -O3", "c++ -x c++ -std=c++11 -O2", "c++ -x c++ -std=c++20"]
)
def test_other_builds_agree(server, one_draw, tmp_path, compiler):
    done = run([build(tmp_path, compiler), json.dumps(NORMAL), "2000"], url=server.url, key=KEY)
    assert done.stdout == one_draw(NORMAL, 2000)


def test_an_unseeded_source_keeps_one_seed_and_tells_it(take, one_draw):
    done = take({"distribution": {"name": "normal"}, "offset": 5}, 1234, block=100)
    recipe = json.loads(done.stderr)
    assert recipe["count"] == 1234
    assert done.stdout == one_draw(recipe, 1234) == take(done.stderr, 1234).stdout


def test_untidy_input_is_harmless(server, take, one_draw):
    text = "\ufeff" + json.dumps({"count": 10**15} | NORMAL, indent=1).replace("\n", "\r\n")
    assert take(text, 600, url=f"127.0.0.1:{server.port}/").stdout == one_draw(NORMAL, 600)


def test_blocks_shrink_to_the_limits_of_the_server(take, one_draw, tmp_path):
    with Server(tmp_path, max_values=100, max_uniforms=150) as small:
        for recipe in (EXPONENTIAL, RECIPES["truncated pairs"], RECIPES["rejection"]):
            assert take(recipe, 700, url=small.url, key="").stdout == one_draw(recipe, 700)


def test_blocks_start_small_and_one_is_asked_for_ahead(server, take):
    used = [512, 1024, 2048, 4096, 8192, 16384, 32768]
    with relay(server, lambda reply: None) as (url, replies):
        take(EXPONENTIAL, sum(used), url=url)
        eventually(lambda: len(replies) == len(used) + 2)
    assert [int(reply.headers["variated-count"]) for reply in replies[1:]] == [*used, 32768]


def test_a_warning_is_given_once(take):
    recipe = NORMAL | {"method": "power_approximation"}
    assert take(recipe, 50, block=10).stderr.count("variated: warning: power_approximation is inexact") == 1
    assert take(recipe, 50, block=10, env=SURVIVE).stderr.count("handled: power_approximation") == 1


@pytest.mark.parametrize(
    ("recipe", "options", "words"),
    [
        ({"distribution": {"name": "exponentail"}}, {}, "'exponential'"),
        (NORMAL | {'a"b': 1}, {}, 'a"b'),
        ('{"distribution": {"name": "normal"}, "count": "\\', {}, "answered 400"),
        ("", {}, "answered 4"),
        (NORMAL, {"key": ""}, "needs a key"),
        (NORMAL, {"key": "wrong"}, "key is not known"),
        (NORMAL, {"key": KEY + "\r\n"}, "key has a line end"),
        (NORMAL, {"url": "ftp://127.0.0.1"}, "must start with http"),
        (NORMAL, {"url": "http:///127.0.0.1:0"}, "names no host"),
    ],
)
def test_a_refusal_ends_the_program_with_its_reason(take, recipe, options, words):
    done = take(recipe, 1, **options)
    assert (done.returncode, done.stdout) == (1, b"")
    assert done.stderr.startswith("variated: ") and words in done.stderr


def test_a_refusal_is_not_sent_again_and_can_be_handled(server, take):
    with relay(server, lambda reply: None) as (url, replies):
        done = take(NORMAL | {"seed": -1}, 1, url=url, env=SURVIVE)
    assert (done.returncode, len(replies)) == (3, 1)
    assert done.stderr.startswith("handled: The server answered 422. ")


def test_a_missing_server_is_reported(take):
    port = free_port()
    done = take(NORMAL, 1, url=f"127.0.0.1:{port}", attempts=2)
    assert done.returncode == 1
    assert str(port) in done.stderr and "server is running" in done.stderr


FAULTS = {
    "cut": lambda reply: {"body": reply.body[:16]},
    "cut, with no length": lambda reply: {"body": reply.body[:16], "length": None},
    "cut, with a length to match": lambda reply: {"body": reply.body[:16], "length": 16},
    "padded": lambda reply: {"body": b"\0" * 8 + reply.body[:-8] + b"\0" * 8, "length": None},
    "empty": lambda reply: {"body": b"", "length": 0},
    "stalled": lambda reply: {"body": reply.body[:16], "hang": True},
    "a page": lambda reply: {"body": b"<html>".ljust(len(reply.body)), "headers": {}},
    "bad gateway": lambda reply: {"status": 502, "body": b"<html>".ljust(len(reply.body))},
}


def spoil(fault, when):
    return lambda reply: when(reply.number) and vars(reply).update(FAULTS[fault](reply))


@pytest.mark.parametrize("fault", FAULTS)
def test_a_passing_fault_changes_no_value(server, take, one_draw, fault):
    recipe = RECIPES["rejection"]
    with relay(server, spoil(fault, lambda number: number in (0, 3))) as (url, _):
        assert take(recipe, 300, block=100, timeout=1, url=url).stdout == one_draw(recipe, 300)


@pytest.mark.parametrize("fault", [fault for fault in FAULTS if fault != "stalled"])
def test_a_lasting_fault_gives_no_value(server, take, one_draw, fault):
    with relay(server, spoil(fault, lambda number: number > 1)) as (url, replies):
        done = take(NORMAL, 300, block=100, attempts=2, url=url)
    assert (done.returncode, done.stdout, len(replies)) == (1, one_draw(NORMAL, 100), 5)


def test_after_a_handled_error_every_value_is_nan(server, take, one_draw):
    with relay(server, spoil("cut", lambda number: number in (2, 3))) as (url, _):
        done = take(NORMAL, 300, block=100, attempts=1, url=url, env=SURVIVE)
    assert done.stdout[:800] == one_draw(NORMAL, 100)
    assert np.isnan(np.frombuffer(done.stdout[800:])).sum() == 200
    assert done.stderr.count("handled: No complete answer") == 1
    assert json.loads(done.stderr.splitlines()[-1])["count"] == 100


def test_a_reply_far_too_long_is_not_kept(server, take):
    with relay(server, lambda reply: vars(reply).update(body=b" " * 2**22, length=None)) as (url, _):
        assert "too long" in take(NORMAL, 1, url=url).stderr


def test_retry_after_is_obeyed(server, take, one_draw):
    times = []

    def overloaded_at_first(reply):
        times.append(time.monotonic())
        if reply.number == 0:
            reply.status, reply.headers["retry-after"] = 503, "1"

    with relay(server, overloaded_at_first) as (url, _):
        assert take(NORMAL, 5, url=url).stdout == one_draw(NORMAL, 5)
    assert times[1] - times[0] > 0.9


def test_a_run_outlives_a_crash_of_the_server(program, one_draw, tmp_path):
    with Server(tmp_path) as mortal:
        command = [program, json.dumps(NORMAL), "500000"]
        with subprocess.Popen(command, stdout=subprocess.PIPE, env=environment(url=mortal.url)) as taking:
            # The program waits on its full pipe, as a simulator might on a long event.
            first = taking.stdout.read(800_000)
            mortal.kill()
            mortal.start()
            assert first + taking.stdout.read() == one_draw(NORMAL, 500_000)
