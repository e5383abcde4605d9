"""Turn a manifest's lines into rows, trusting none of them."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from variated.errors import Fault, InvalidInput, UnreadableInput, VariatedError, located
from variated.fields import parse, shown
from variated.limits import Limits
from variated.registry.manifest import FORMAT, VERSION
from variated.registry.manifest.lines import DrawLine, EndLine, Header, Start, StreamLine, microseconds
from variated.registry.manifest.recipes import RecipeChecker
from variated.registry.streams.creation import new_stream
from variated.registry.streams.planning import plan_seek
from variated.registry.streams.records import Entry, Stream
from variated.registry.streams.requests import Seek


class Line(NamedTuple):
    number: int
    record: Any


@dataclass
class Section:
    """A stream and some of its draws, each with its line number."""

    stream: Stream
    line: int | None
    """None where the stream began in an earlier part of the manifest."""
    entries: list[tuple[int, Entry]] = field(default_factory=list)


def naming_line(error: VariatedError, number: int) -> VariatedError:
    faults = [Fault(fault.pointer, f"Line {number}: {fault.detail}") for fault in error.faults]
    return type(error)(f"Nothing was imported. See line {number}: {error.detail}", faults=faults)


@contextmanager
def at_line(number: int) -> Iterator[None]:
    try:
        yield
    except VariatedError as error:
        raise naming_line(error, number) from None


class Checker:
    def __init__(self, owner: str, limits: Limits) -> None:
        self._owner = owner
        self._limits = limits
        self._recipes = RecipeChecker(limits)
        self._stream: Stream | None = None
        self._line = self._stream_draws = self.streams = self.draws = 0
        self._begun = self._ended = False

    def check(self, lines: Iterable[Line]) -> list[Section]:
        """The rows of the next part of the manifest."""
        sections = [Section(self._stream, None)] if self._stream else []
        for number, record in lines:
            self._line = number
            with at_line(number):
                self._read(record, sections)
        return sections

    def finish(self) -> None:
        if not self._ended:
            problem = "is cut off after this line: it has no end line" if self._begun else "is empty"
            error = UnreadableInput(f"The manifest {problem}. Send the whole of an export.")
            raise naming_line(error, max(self._line, 1))

    def _read(self, record: Any, sections: list[Section]) -> None:
        kind = record.pop("type", None) if isinstance(record, dict) else None
        if self._ended:
            raise InvalidInput("The manifest goes on after its end line. Import one manifest at a time.")
        if not self._begun:
            self._begin(kind, record)
        elif kind == "draw":
            entry = self._entry(parse(DrawLine, record, self._limits))
            sections[-1].entries.append((self._line, entry))
        elif kind == "stream":
            self._close_stream()
            sections.append(Section(self._open_stream(parse(StreamLine, record, self._limits)), self._line))
        elif kind == "end":
            self._close_stream()
            self._end(parse(EndLine, record))
        else:
            raise InvalidInput(
                f"Expected an object whose type is stream, draw or end, not {shown(kind)}.", "/type"
            )

    def _begin(self, kind: Any, record: Any) -> None:
        if kind != FORMAT:
            raise InvalidInput(
                f"A manifest starts with a line of type {FORMAT}. Send the whole of an export."
            )
        version = parse(Header, {"version": record.get("version")}).version
        if version != VERSION:
            problem = f"This manifest is version {shown(version)}, and this release reads {VERSION}."
            raise InvalidInput(f"{problem} Import it with a later release.", "/version")
        parse(Header, record)
        self._begun = True

    def _open_stream(self, line: StreamLine) -> Stream:
        if not line.seeded:
            raise InvalidInput("The stream has neither seed nor state. Export it again.", "/seed")
        stream = new_stream(self._owner, line.name, line)._replace(
            shared=line.shared,
            first_substream=line.first_substream,
            created=microseconds(line.created, "/created"),
            offset=line.offset,
            draws=line.draws,
        )
        plan_seek(parse(Seek, {"substream": line.first_substream}), stream, stream.cursor)
        self._stream, self._stream_draws = stream, 0
        self.streams += 1
        return stream

    def _close_stream(self) -> None:
        if self._stream and self._stream_draws != self._stream.draws:
            raise InvalidInput(
                f"'{self._stream.name}' should have {self._stream.draws} draws, but {self._stream_draws} "
                "come before this line. Export it again."
            )

    def _end(self, line: EndLine) -> None:
        if (line.streams, line.draws) != (self.streams, self.draws):
            raise InvalidInput(
                f"The end line counts {line.streams} streams and {line.draws} draws, but the manifest holds "
                f"{self.streams} and {self.draws}. Export it again, with a prefix if you want only some."
            )
        self._ended = True

    def _entry(self, line: DrawLine) -> Entry:
        stream = self._stream
        if stream is None or self._stream_draws == stream.draws:
            raise InvalidInput("No stream line above counts this draw. Export the manifest again.")
        if line.draw != self._stream_draws + 1:
            problem = f"Expected draw {self._stream_draws + 1}, not {line.draw}. Export the manifest again."
            raise InvalidInput(problem, "/draw")
        offset = line.recipe.get("offset")
        if type(offset) is not int:
            with located("/recipe"):
                offset = parse(Start, {"offset": offset}).offset
        if not 0 <= offset <= line.next_offset:
            raise InvalidInput("offset must be a whole number from 0 to next_offset.", "/recipe/offset")
        order, substream, uniforms = self._recipes.check({**line.recipe, "offset": 0}, stream)
        if uniforms is not None and offset + uniforms != line.next_offset:
            problem = (
                f"The recipe ends at offset {offset + uniforms}, not {line.next_offset}. Export it again."
            )
            raise InvalidInput(problem, "/next_offset")
        self._stream_draws += 1
        self.draws += 1
        time = microseconds(line.time, "/time")
        return Entry(stream.id, line.draw, substream, offset, line.next_offset, time, len(order), order)
