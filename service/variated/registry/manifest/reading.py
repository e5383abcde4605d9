"""A manifest's numbered lines, in whichever encoding and with whichever line ends it was saved."""

import codecs
import io
import json
import re
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any, NamedTuple

from variated.errors import Fault, InputTooLarge, Unavailable, UnreadableInput, VariatedError
from variated.formats.decoding import decode_json
from variated.limits import Limits

NOT_IMPORTED = "Nothing was imported. "
_BLANK = " \t\ufeff\x00\x1a"
_LINE_END = re.compile(r"\r\n?|\n")


class Line(NamedTuple):
    number: int
    record: Any


def naming_line(error: VariatedError, number: int) -> VariatedError:
    faults = [Fault(fault.pointer, f"Line {number}: {fault.detail}") for fault in error.faults]
    return type(error)(f"{NOT_IMPORTED}See line {number}: {error.detail}", faults=faults)


@contextmanager
def at_line(number: int) -> Iterator[None]:
    try:
        yield
    except VariatedError as error:
        raise naming_line(error, number) from None


def overtaken(name: str) -> Unavailable:
    return Unavailable(f"{NOT_IMPORTED}Another request touched '{name}' meanwhile. Send it again.")


class LineReader:
    """Is fed the bytes in pieces. What `read` returns must be used up before the next call."""

    def __init__(self, longest_line: int, limits: Limits) -> None:
        self._longest_line = longest_line
        self._limits = limits
        self._decoder: io.IncrementalNewlineDecoder | None = None
        self._unfinished = io.StringIO()
        self._number = 1
        self._first_bytes = b""

    def read(self, data: bytes, last: bool) -> Iterator[Line]:
        *ended, rest = (self._decode(data, last) + "\n" * last).split("\n")
        if ended:
            ended[0] = self._unfinished.getvalue() + ended[0]
            self._unfinished = io.StringIO()
        for index, text in enumerate(ended, 1):
            if text.strip(_BLANK):
                yield Line(self._number, self._record(text, unended=last and index == len(ended)))
            self._number += 1
        self._unfinished.write(rest)
        if self._unfinished.tell() > self._longest_line:
            problem = (
                f"The line is over the limit of {self._longest_line:,} characters. Send an export as it is."
            )
            raise naming_line(InputTooLarge(problem), self._number)

    def _record(self, text: str, unended: bool) -> object:
        try:
            return decode_json(text, self._limits)
        except UnreadableInput as error:
            # The decoder sees one line at a time, so its own count is always 1.
            cause = error.detail.replace("at line 1, column", "at column")
            hint = "The manifest may be cut off." if unended else "A manifest has one JSON object a line."
            raise naming_line(UnreadableInput(f"{cause} {hint}"), self._number) from None
        except VariatedError as error:
            raise naming_line(error, self._number) from None

    def _decode(self, data: bytes, last: bool) -> str:
        if self._decoder is None:
            # It takes four bytes to tell the encoding.
            data = self._first_bytes + data
            if len(data) < 4 and not last:
                self._first_bytes = data
                return ""
            decoder = codecs.getincrementaldecoder(json.detect_encoding(data))()
            self._decoder = io.IncrementalNewlineDecoder(decoder, translate=True)
        held_return = "\r" * (self._decoder.getstate()[1] & 1)
        try:
            return self._decoder.decode(data, last)
        except UnicodeDecodeError as error:
            before = held_return + error.object[: error.start].decode(error.encoding, "replace")
            problem = (
                f"The text is not valid {error.encoding.upper()}. Send all of it, uncompressed, as UTF-8."
            )
            raise naming_line(
                UnreadableInput(problem), self._number + len(_LINE_END.findall(before))
            ) from None
