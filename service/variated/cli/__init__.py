"""The `variated` command. Each module registers its commands and imports what is heavy only when run."""

import argparse
import signal
import sys
from collections.abc import Sequence
from importlib.metadata import version

from variated.cli import draw, manifest, serve
from variated.errors import VariatedError


def main(argv: Sequence[str] | None = None) -> None:
    parser = argparse.ArgumentParser("variated", description="Reproducible random variates.")
    parser.add_argument("--version", action="version", version=f"variated {version('variated')}")
    commands = parser.add_subparsers(title="commands", required=True, metavar="COMMAND")
    for module in (serve, draw, manifest):
        module.register(commands)
    arguments = parser.parse_args(argv)
    try:
        arguments.run(arguments)
    except VariatedError as error:
        sys.exit(f"variated: {error.detail}")
    except KeyboardInterrupt:
        sys.exit(128 + signal.SIGINT)
