"""CSV in the dialect that the user's spreadsheet expects. Names and labels stay text."""

from collections.abc import Iterator, Sequence
from functools import partial
from typing import Self

import numpy as np
from pydantic import Field, field_validator, model_validator

from variated.errors import InvalidInput
from variated.fields import Model, shown
from variated.formats import number_text
from variated.formats.marks import MARK_NAMES, mark_named
from variated.formats.number_text import PendingText
from variated.formats.plain_table import Table
from variated.kernels.arrays import Floats

_DELIMITERS = (",", ";", "\t", "|")
_DECIMAL_MARKS = (".", ",")
_FORMULA_STARTS = ("=", "+", "-", "@")


class CsvDialect(Model):
    """How to write `.csv`."""

    delimiter: str | None = Field(
        default=None, description="`comma`, `semicolon`, `tab` or `pipe`; a semicolon beside a decimal comma"
    )
    decimal: str = Field(default=".", description="The decimal mark: `point` or `comma`")
    bom: bool = Field(default=False, description="Start with a byte-order mark, by which Excel knows UTF-8")

    @field_validator("delimiter")
    @classmethod
    def _delimiter(cls, given: str) -> str:
        return _mark("delimiter", given, _DELIMITERS)

    @field_validator("decimal")
    @classmethod
    def _decimal(cls, given: str) -> str:
        return _mark("decimal", given, _DECIMAL_MARKS)

    @model_validator(mode="after")
    def _marks_differ(self) -> Self:
        if self.delimiter == self.decimal:
            raise InvalidInput("A decimal comma needs another delimiter, such as semicolon.", "/delimiter")
        return self

    @property
    def separator(self) -> str:
        return self.delimiter or (";" if self.decimal == "," else ",")


PLAIN_CSV = CsvDialect()


def csv_pieces(table: Table, dialect: CsvDialect, gaps: bool = False) -> Iterator[bytes | PendingText]:
    yield csv_header(table.names, dialect)
    cells = {place: csv_cells(labels, dialect) for place, labels in enumerate(table.labels) if labels}
    formatter = number_text.rows_formatter(table.integer)
    if cells or gaps or dialect != PLAIN_CSV:
        formatter = partial(_in_dialect, formatter, cells, dialect, gaps)
    yield from number_text.pending(formatter, table.rows())


def tabbed_pieces(table: Table) -> Iterator[PendingText]:
    """For `.txt`: no header, and labels as they are."""
    tabs = CsvDialect(delimiter="tab")
    cells = {place: [*map(str.encode, labels)] for place, labels in enumerate(table.labels) if labels}
    formatter = partial(_in_dialect, number_text.rows_formatter(table.integer), cells, tabs, False)
    yield from number_text.pending(formatter, table.rows())


def csv_header(names: Sequence[str], dialect: CsvDialect) -> bytes:
    # Where the list separator is a semicolon or a tab, an unquoted one would start a cell.
    always = any(";" in name or "\t" in name for name in names)
    cells = (_cell(name, dialect.separator, always) for name in names)
    return ("\ufeff" * dialect.bom + dialect.separator.join(cells) + "\n").encode()


def csv_cells(labels: Sequence[str], dialect: CsvDialect) -> list[bytes]:
    return [_cell(label, dialect.separator + ",;\t", label != label.strip()).encode() for label in labels]


def _cell(text: str, separators: str, always_quote: bool) -> str:
    """Quoted as RFC 4180 asks, with an apostrophe before a text that a spreadsheet would run."""
    text = "'" * text.lstrip().startswith(_FORMULA_STARTS) + text
    if always_quote or any(mark in text for mark in separators + '"\r\n'):
        return '"' + text.replace('"', '""') + '"'
    return text


def _in_dialect(
    formatter: number_text.Formatter,
    labels: dict[int, list[bytes]],
    dialect: CsvDialect,
    gaps: bool,
    rows: Floats,
) -> memoryview:
    empty = np.flatnonzero(np.isnan(rows)).tolist() if gaps else []
    rows = np.where(np.isnan(rows), 0.0, rows) if empty else rows
    separator = dialect.separator.encode()
    text = bytes(formatter(rows)).translate(bytes.maketrans(b",.", separator + dialect.decimal.encode()))
    if not labels and not empty:
        return memoryview(text)
    cells, width = text[:-1].replace(b"\n", separator).split(separator), rows.shape[1]
    for place, texts in labels.items():
        cells[place::width] = number_text.labelled(texts, rows[:, place])
    for index in empty:
        cells[index] = b""
    lines = (separator.join(cells[start : start + width]) for start in range(0, len(cells), width))
    return memoryview(b"\n".join(lines) + b"\n")


def _mark(field: str, given: str, marks: Sequence[str]) -> str:
    mark = mark_named(given)
    if mark not in marks:
        names = ", ".join(MARK_NAMES[each] for each in marks)
        raise InvalidInput(f"{field} must be one of {names}, not {shown(given)}.")
    return mark
