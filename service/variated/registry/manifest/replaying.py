"""The recorded draws of a manifest, made again with no database."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from variated.errors import VariatedError
from variated.fields import parse
from variated.limits import DEFAULT_LIMITS, Limits
from variated.registry.keys import ANONYMOUS
from variated.registry.manifest.checking import Checker
from variated.registry.manifest.reading import NOT_IMPORTED, Line, LineReader, at_line
from variated.registry.streams.planning import require_recorded_end
from variated.sampling import Batch, Recipe, plan

_LONGEST_LINE = 1 << 30


class RecordedDraw(NamedTuple):
    stream: str
    draw: int
    batch: Batch


def recorded_draws(lines: Iterable[bytes | str], limits: Limits = DEFAULT_LIMITS) -> Iterator[RecordedDraw]:
    """Takes an open file, or bytes cut anywhere. A fault is raised only when it is reached."""
    checker = Checker(ANONYMOUS, limits)
    try:
        for line in _decoded(lines, limits):
            for section in checker.check([line]).sections:
                for number, entry in section.entries:
                    with at_line(number):
                        batch = plan(parse(Recipe, entry.recipe(section.stream), limits), limits)
                        require_recorded_end(entry, batch, "export the manifest again")
                    yield RecordedDraw(section.stream.name, entry.draw, batch)
        checker.finish()
    except VariatedError as error:
        raise type(error)(error.detail.removeprefix(NOT_IMPORTED), faults=error.faults) from None


def _decoded(pieces: Iterable[bytes | str], limits: Limits) -> Iterator[Line]:
    reader = LineReader(_LONGEST_LINE, limits)
    for piece in pieces:
        yield from reader.read(
            piece if isinstance(piece, bytes) else f"{piece.rstrip()}\n".encode(), last=False
        )
    yield from reader.read(b"", last=True)
