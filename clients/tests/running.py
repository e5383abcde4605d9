"""Running programs from the root of the checkout, as a user would."""

import functools
import subprocess
from pathlib import Path

from tests.support.server import environment

ROOT = Path(__file__).parents[2]
KEY = "a-key-for-the-client-tests"

# As examples/README.md spells them, so that each is done once.
BUILD = {
    "java": "mvn -q -f clients/java package",
    "typescript": "npm ci --prefix clients/typescript",
    "r": "mkdir -p build/r && R CMD INSTALL --library=build/r clients/r",
}
STRICT_C = "-Wall -Wextra -pedantic -Wconversion -Wshadow -Werror -Iclients/c"
SANITIZED = "-g -fsanitize=address,undefined -fno-sanitize-recover=all"


def run(command, env=None, cwd=ROOT, **settings):
    """A list of arguments or a line of shell, with the given `VARIATED_*` settings."""
    return subprocess.run(
        command,
        shell=isinstance(command, str),
        cwd=cwd,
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
