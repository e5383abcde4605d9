"""Where a command's output goes: files, standard output, and messages on standard error."""

import json
import os
import sys
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any, BinaryIO

from variated.errors import InvalidInput, Unavailable
from variated.files import whole_file

_BROKEN_PIPE_STATUS = 141
_UNFOLDED_WIDTH = 10_000


def read_input(name: str) -> bytes:
    try:
        return sys.stdin.buffer.read() if name == "-" else Path(name).read_bytes()
    except OSError as error:
        raise InvalidInput(f"Cannot read {name}: {error.strerror}.") from None


@contextmanager
def output_to(name: str) -> Iterator[BinaryIO]:
    try:
        with _standard_output() if name in ("-", "/dev/stdout") else whole_file(Path(name)) as file:
            yield file
    except OSError as error:
        place = "the output" if name == "-" else name
        raise Unavailable(f"Cannot write to {place}: {error.strerror}.") from None


@contextmanager
def _standard_output() -> Iterator[BinaryIO]:
    try:
        yield sys.stdout.buffer
        sys.stdout.buffer.flush()
    except OSError as error:
        # Or Python would fail again as it flushes at exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        if isinstance(error, BrokenPipeError):
            sys.exit(_BROKEN_PIPE_STATUS)
        raise


def say(message: str) -> None:
    print(f"variated: {_printable(message)}", file=sys.stderr, flush=True)


def warn(message: str) -> None:
    say(f"warning: {message}")


def print_text(text: str = "") -> None:
    """What the terminal's encoding lacks is escaped."""
    encoding = sys.stdout.encoding or "utf-8"
    print(text.encode(encoding, errors="backslashreplace").decode(encoding))


def print_json(document: Any) -> None:
    print(json.dumps(document, indent=2))


def print_table(headings: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """Numbers go right. Lines are folded only on a terminal, so that a pipe gets one a row."""
    from rich.console import Console
    from rich.table import Table
    from rich.text import Text

    rows = list(rows)
    table = Table(box=None, pad_edge=False)
    for place, heading in enumerate(headings):
        numeric = any(isinstance(row[place], int | float) for row in rows)
        table.add_column(heading, justify="right" if numeric else "left", overflow="fold", no_wrap=numeric)
    for row in rows:
        # As `Text`, so that users' names are never taken for markup.
        table.add_row(*(Text(_printable(figure(cell))) for cell in row))
    console = Console(width=None if sys.stdout.isatty() else _UNFOLDED_WIDTH)
    with console.capture() as captured:
        console.print(table)
    print_text("\n".join(line.rstrip() for line in captured.get().splitlines()))


def figure(value: object) -> str:
    return "" if value is None else f"{value:.6g}" if isinstance(value, float) else str(value)


def in_short(value: Any) -> str:
    """A distribution as `gamma(shape=2, scale=3)`, with long lists cut."""
    if isinstance(value, dict):
        fields = ", ".join(f"{field}={in_short(each)}" for field, each in value.items() if field != "name")
        return f"{value.get('name', '')}({fields})"
    if isinstance(value, list):
        return f"[{', '.join(map(in_short, value[:6]))}{f', ... {len(value):,} in all' * (len(value) > 6)}]"
    return figure(value)


def _printable(text: str) -> str:
    return "".join(each if each.isprintable() else ascii(each)[1:-1] for each in text)
