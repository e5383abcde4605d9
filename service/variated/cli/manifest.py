"""`variated export` and `variated import`, which talk to a running server."""

import argparse
import shutil
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO

from variated.cli.output import add_output_option, output_to
from variated.errors import InvalidInput

_KEY_NOTE = "If the server needs a key, put it in VARIATED_KEY."


def register(commands: "argparse._SubParsersAction[argparse.ArgumentParser]") -> None:
    exporter = commands.add_parser(
        "export", help="save a server's streams and ledgers", description=f"Write a manifest. {_KEY_NOTE}"
    )
    exporter.add_argument("--prefix", default="", help="only streams whose names start with this")
    add_output_option(exporter)
    exporter.set_defaults(run=run_export)
    importer = commands.add_parser(
        "import", help="load a manifest into a server", description=f"Import all of it or none. {_KEY_NOTE}"
    )
    importer.add_argument("file", help="the manifest, or - for standard input")
    importer.set_defaults(run=run_import)
    for parser in (exporter, importer):
        parser.add_argument("--url", help="the server (default: VARIATED_URL or http://127.0.0.1:8000)")


def run_export(arguments: argparse.Namespace) -> None:
    from variated.client import Client

    with Client(arguments.url, retries=3) as client, output_to(arguments.output) as file:
        client.export_manifest(file, arguments.prefix)


def run_import(arguments: argparse.Namespace) -> None:
    from variated.client import Client

    with Client(arguments.url, retries=3, timeout=660) as client, _rereadable(arguments.file) as file:
        counts = client.import_manifest(file)
    print(
        "Imported {streams} streams ({new_streams} new) and {draws} draws ({new_draws} new).".format(**counts)
    )


@contextmanager
def _rereadable(name: str) -> Iterator[BinaryIO]:
    """The file, or a copy if it is a pipe, since a retry reads it again."""
    try:
        with sys.stdin.buffer if name == "-" else Path(name).open("rb") as file:
            if file.seekable():
                yield file
                return
            with tempfile.TemporaryFile() as copy:
                shutil.copyfileobj(file, copy)
                copy.seek(0)
                yield copy
    except OSError as error:
        raise InvalidInput(f"Cannot read {name}: {error.strerror}.") from None
