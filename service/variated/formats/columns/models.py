"""What the reader is told, what it gives, and its limits."""

import codecs
from collections.abc import Sequence
from datetime import datetime, timedelta
from typing import Any, Literal, NamedTuple

from pydantic import BaseModel, Field, field_validator

from variated.errors import InputTooLarge, InvalidInput
from variated.fields import Model, canonical_name, shown, unknown
from variated.formats.marks import mark_named
from variated.limits import Limits

MOST_BYTES = 64 << 20
MOST_UNPACKED_BYTES = 256 << 20
MOST_COLUMNS = 1000
#: Room for a title, a header and empty rows, beyond the rows of data.
_SPARE_ROWS = 1000
_CELLS_A_ROW = 5

_DATE_ORDERS = {
    **dict.fromkeys(("dmy", "day_first", "dayfirst"), "dmy"),
    **dict.fromkeys(("mdy", "month_first", "monthfirst"), "mdy"),
    **dict.fromkeys(("ymd", "year_first", "yearfirst"), "ymd"),
}

Kind = Literal["number", "duration", "timestamp", "text"]
#: Text files give only texts. Workbooks know the other types.
Cell = str | float | timedelta | datetime


class ReadOptions(Model):
    """Settles what a file leaves ambiguous."""

    delimiter: str | None = Field(
        None, max_length=16, description="`comma`, `semicolon`, `tab`, `pipe`, `space`, `none` or a character"
    )
    decimal: str | None = Field(None, max_length=16, description="The decimal mark: `point` or `comma`")
    encoding: str | None = Field(None, max_length=64, description="Such as `utf-8` or `windows-1250`")
    sheet: str | None = Field(None, max_length=256, description="A sheet's name, or its number from 1")
    header: bool | None = Field(None, description="Whether the table's first row names the columns")
    dates: str | None = Field(None, max_length=16, description="The order in dates: `dmy`, `mdy` or `ymd`")

    @field_validator("delimiter")
    @classmethod
    def _delimiter(cls, given: str) -> str:
        mark = mark_named(given)
        if mark.lower() == "none":
            return ""
        if len(mark) != 1 or mark.isalnum() or mark in '"\r\n':
            raise InvalidInput(
                unknown("delimiter", given, ["comma", "semicolon", "tab", "pipe", "space", "none"])
            )
        return mark

    @field_validator("decimal")
    @classmethod
    def _decimal(cls, given: str) -> str:
        if (mark := mark_named(given)) not in (".", ","):
            raise InvalidInput(f"decimal must be point or comma, not {shown(given)}.")
        return mark

    @field_validator("dates")
    @classmethod
    def _dates(cls, given: str) -> str:
        return _DATE_ORDERS[canonical_name("order of dates", given, _DATE_ORDERS)]

    @field_validator("encoding")
    @classmethod
    def _encoding(cls, given: str) -> str:
        try:
            name = codecs.lookup(given).name
            # Python's codecs include compressors and escapes, which no file of text is saved in.
            if name not in ("punycode", "idna") and "escape" not in name and "a".encode(name):
                return name
        except (LookupError, ValueError):
            pass
        raise InvalidInput(f"Unknown encoding {shown(given)}. Give one such as utf-8 or windows-1252.")


class FileColumn(BaseModel):
    """One column of a file, without its empty and unreadable cells."""

    name: str = Field(description="From the header, or `column 1` and so on")
    kind: Kind = Field(description="What the cells hold")
    values: list[float] | None = Field(None, description="Numbers, or durations in seconds")
    texts: list[str] | None = Field(None, description="Texts, or timestamps in ISO 8601")
    missing: list[int] = Field(description="The rows of data, from 0, in which this column has no value")

    def rows(self) -> list[int]:
        """The row of data that each value is from."""
        missing = set(self.missing)
        return [
            row for row in range(len(self.values or self.texts or ()) + len(missing)) if row not in missing
        ]


class FileColumns(BaseModel):
    """A file as it was read."""

    columns: list[FileColumn] = Field(description="The columns that hold anything, in order")
    notes: list[str] = Field(description="How the file was read, and what was left out")

    def to_json(self) -> dict[str, Any]:
        return self.model_dump(exclude_none=True)

    def named(self, name: str) -> FileColumn:
        return self.columns[place_of("column", name, [column.name for column in self.columns])]

    def only(self, *choices: Sequence[str], but: FileColumn | None = None, remedy: str) -> FileColumn:
        """The one column of the first of these choices of kinds that any column has."""
        suited: list[FileColumn] = []
        for kinds in choices:
            suited = suited or [each for each in self.columns if each.kind in kinds and each is not but]
        if len(suited) == 1:
            return suited[0]
        listing = ", ".join(
            f"{shown(column.name)} ({column.kind})" for column in (suited or self.columns)[:20]
        )
        raise InvalidInput(f"{'Several columns' if suited else 'No column'} would suit: {listing}. {remedy}")


class Row(NamedTuple):
    number: int
    """As an editor or a spreadsheet shows it."""
    cells: Sequence[Cell]


class Sheet(NamedTuple):
    """The rows that are not empty."""

    rows: list[Row]
    delimiter: str


def place_of(what: str, wanted: str, names: Sequence[str], pointer: str = "") -> int:
    """By exact name, by name in any letter case, or by number from 1."""
    for known in (names, [name.strip().casefold() for name in names]):
        for spelling in (wanted, wanted.strip().casefold()):
            if spelling in known:
                return known.index(spelling)
    if wanted.isdecimal() and len(wanted) < 9 and 1 <= int(wanted) <= len(names):
        return int(wanted) - 1
    raise InvalidInput(unknown(what, wanted, names[:50]), pointer)


def check_size(rows: int, columns: int, limits: Limits) -> None:
    most_rows = limits.max_entries + _SPARE_ROWS
    if rows > most_rows or columns > MOST_COLUMNS or rows * columns > _CELLS_A_ROW * most_rows:
        raise InputTooLarge(
            f"The file has about {rows:,} rows and {columns:,} columns. The limits are "
            f"{limits.max_entries:,} rows, {MOST_COLUMNS:,} columns and "
            f"{_CELLS_A_ROW * limits.max_entries:,} cells. Keep only what you need."
        )


def row_list(numbers: Sequence[int]) -> str:
    """For a note: `row 4`, or `rows 4, 7, 9 and 12 more`."""
    more = f" and {len(numbers) - 10:,} more" if len(numbers) > 10 else ""
    return f"row{'s' * (len(numbers) > 1)} {', '.join(map(str, numbers[:10]))}{more}"
