"""The commands in examples/README.md print what it says they print."""

import re

import pytest

from clients.tests.running import ROOT, output, prepare
from tests.support.server import Server

_BLOCKS = r"^## (\w+):.*?```sh\n(.*?)```\s*```text\n(.*?)```"
EXAMPLES = {
    language.lower(): (commands.splitlines(), printed)
    for language, commands, printed in re.findall(
        _BLOCKS, (ROOT / "examples/README.md").read_text(), re.S | re.M
    )
}


@pytest.fixture(scope="module")
def url(tmp_path_factory):
    with Server(tmp_path_factory.mktemp("examples")) as without_keys:
        yield without_keys.url


def numbers(language):
    return [[*map(float, re.findall(r"\d+\.\d+", line))] for line in EXAMPLES[language][1].splitlines()]


@pytest.mark.parametrize(
    "language", sorted(path.name for path in (ROOT / "examples").iterdir() if path.is_dir())
)
def test_an_example_prints_the_same_each_time(url, language):
    (*steps, command), printed = EXAMPLES[language]
    for step in steps:
        prepare(step)
    assert output(command, url=url) == printed
    assert output(command, url=url) == printed


def test_the_intervals_cover_the_theory():
    covered = [abs(mean - 1 / (1 - rate)) < margin for rate, mean, margin, _ in numbers("go")]
    assert covered == [True] * 3


def test_common_random_numbers_narrow_the_interval():
    (_, independent), (_, common) = numbers("typescript")
    assert common < independent / 2
