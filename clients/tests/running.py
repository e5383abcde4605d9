"""Running programs from the root of the checkout, as a user would."""

import functools
import subprocess
from pathlib import Path

from tests.support.server import environment

ROOT = Path(__file__).parents[2]
KEY = "a-key-for-the-client-tests"


def run(command, env=None, **settings):
    """A list of arguments or a line of shell, with the given `VARIATED_*` settings."""
    return subprocess.run(
        command,
        shell=isinstance(command, str),
        cwd=ROOT,
        env=environment(**settings) | {"no_proxy": "127.0.0.1"} | (env or {}),
        capture_output=True,
        timeout=900,
    )


def output(command, **settings):
    done = run(command, **settings)
    assert done.returncode == 0, (done.stdout[-4000:] + done.stderr[-4000:]).decode(errors="replace")
    return done.stdout.decode()


@functools.cache
def prepare(command):
    """A build step, which is run once however many tests need it."""
    output(command)
