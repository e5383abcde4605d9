"""The commands in examples/README.md print what it says they print."""

import os
import re
import sys
from pathlib import Path

import pytest

from clients.tests.running import KEY, ROOT, output, prepare

PAGE = (ROOT / "examples/README.md").read_text(encoding="utf-8")
# Each block of commands, with the first block of text after it.
EXAMPLES = re.findall(r"```sh\n(.*?)```(?=.*?```text\n(.*?)```)", PAGE, re.S)
ACTIVE = {"PATH": f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"}


@pytest.fixture(scope="module")
def settings(server):
    chosen = {"env": ACTIVE, "url": server.url, "key": KEY}
    output(re.search(r"variated study push .*", PAGE)[0], **chosen)
    return chosen


@pytest.mark.parametrize(
    ("commands", "printed"), EXAMPLES, ids=[each.splitlines()[-1] for each, _ in EXAMPLES]
)
def test_an_example_prints_what_the_page_says(settings, commands, printed):
    *steps, command = commands.splitlines()
    for step in steps:
        prepare(step)
    assert output(command, **settings) == printed


def test_the_page_lists_every_program():
    programs = output("git ls-files '*.py' '*.java' '*.go' '*.ts' '*.R' '*.c'", cwd=ROOT / "examples").split()
    assert [path for path in programs if f"({path})" not in PAGE] == []
