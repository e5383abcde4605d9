"""The first release's files, from the repository's history."""

import os

import pytest

from clients.tests.running import output, run

COMMIT = "98f38ce4011c1689964400c65bd267826f5d0b37"


def extract(folder):
    """A shallow clone fetches the commit. Without git, only CI fails for the lack of it."""
    present = f"git cat-file -e {COMMIT}"
    if run(f"{present} || GIT_TERMINAL_PROMPT=0 git fetch --quiet origin {COMMIT}").returncode:
        stop = pytest.fail if os.environ.get("CI") else pytest.skip
        stop(f"The released commit {COMMIT[:7]} is not in this checkout. Run: git fetch --unshallow")
    output(f"git archive {COMMIT} clients examples openapi service | tar -x -C {folder}")
    return folder
