"""From a table's cells to columns of one kind, settling the decimal mark and the order of dates."""

import math
from collections import Counter
from collections.abc import Mapping
from itertools import filterfalse, islice, zip_longest
from typing import TypeVar

from variated.errors import InvalidInput
from variated.fields import shown
from variated.formats.columns.cells import Content, content_of, kind_of, text_of
from variated.formats.columns.layout import Table
from variated.formats.columns.models import Cell, FileColumn, Kind, ReadOptions, row_list
from variated.formats.columns.numbers import Number, plain_numbers
from variated.formats.columns.times import Duration, Timestamp
from variated.formats.marks import MARK_NAMES

T = TypeVar("T")
_CONVINCING = 8
_ORDER_NAMES = {"dmy": "day first", "mdy": "month first", "ymd": "year first"}


class _Column:
    def __init__(self, name: str, cells: tuple[Cell, ...], rows: list[int]) -> None:
        self.name, self.cells, self.rows = name, cells, rows
        #: The bulk of a long file. The first of them stands for all in `contents`.
        self.plain: dict[Cell, float] = {cell: cell for cell in cells if isinstance(cell, float)}
        if not self.plain:
            self.plain.update(plain_numbers([cell for cell in cells if isinstance(cell, str)]).items())
        counts = Counter(filterfalse(self.plain.__contains__, cells))
        counts.update(dict.fromkeys(islice(self.plain, 1), len(cells) - counts.total()))
        self.contents: dict[Cell, Content] = {cell: content_of(cell) for cell in counts}
        kinds: Counter[Kind | None] = Counter()
        for cell, content in self.contents.items():
            kinds[kind_of(content)] += counts[cell]
        del kinds[None]
        self.kind: Kind = next((k for k, n in kinds.items() if k and 2 * n > kinds.total()), "text")
        # "5 min" beside "2 h" cannot be read by dropping the units.
        if self.kind == "number" and len({number.unit for number in self.of(Number).values()} - {""}) > 1:
            self.kind = "text"

    def of(self, kind: type[T]) -> dict[Cell, T]:
        return {cell: content for cell, content in self.contents.items() if isinstance(content, kind)}

    def where(self, cell: Cell) -> str:
        return f"{shown(text_of(cell))} in row {self.rows[self.cells.index(cell)]} of {shown(self.name)}"


def typed_columns(table: Table, delimiter: str, options: ReadOptions, notes: list[str]) -> list[FileColumn]:
    rows = [row.number for row in table.rows]
    cells = zip_longest(*(row.cells for row in table.rows), fillvalue="")
    columns = [_Column(name, column, rows) for name, column in zip(table.names, cells, strict=False)]
    marks = {number.mark for each in columns if each.kind == "number" for number in each.of(Number).values()}
    if "," in marks or options.decimal == ",":
        notes.append(
            "Numbers have decimal commas." if options.decimal != "." else "The decimal mark is a point."
        )
    found = []
    for column in columns:
        values: Mapping[Cell, float | str]
        if column.kind == "number":
            values = _numbers(column, options.decimal, marks - {None}, delimiter, notes)
        elif column.kind == "duration":
            values = _durations(column, notes)
        elif column.kind == "timestamp":
            values = _timestamps(column, options.dates, notes)
        else:
            filled = [cell for cell, content in column.contents.items() if content is not None]
            values = {cell: text_of(cell) for cell in [*filled, *column.plain]}
        if values:
            found.append(_collected(column, values, notes))
    return found


def _numbers(
    column: _Column, decimal: str | None, file_marks: set[str | None], delimiter: str, notes: list[str]
) -> dict[Cell, float]:
    numbers = column.of(Number)
    if unit := next((number.unit for number in numbers.values() if number.unit), ""):
        action = "Percentages became fractions" if unit == "%" else f"The unit {shown(unit)} was dropped"
        notes.append(f"{action} in {shown(column.name)}.")
    mark = decimal
    if mark is None and (doubtful := next((c for c, number in numbers.items() if number.ambiguous), None)):
        marks = {number.mark for number in numbers.values()} - {None} or file_marks
        mark = next(iter(marks)) if len(marks) == 1 else None if marks else _usual_mark(column, delimiter)
        number = numbers[doubtful]
        if mark is None:
            raise InvalidInput(
                f"{column.where(doubtful)} could be {number.point:g} or {number.comma:g}. "
                "Set decimal to point for the first, or to comma for the second.",
                "/decimal",
            )
        if not marks:
            value = number.point if mark == "." else number.comma
            notes.append(f"{column.where(doubtful)} was read as {value:g}. If that is wrong, set decimal.")
    values = {}
    for cell, number in numbers.items():
        value = number.comma if (decimal or number.mark or mark) == "," else number.point
        if value is not None:
            values[cell] = value
    if not values.keys().isdisjoint(islice(column.plain, 1)):
        values |= column.plain
    if decimal and 2 * len(values) < len(numbers.keys() | column.plain.keys()):
        stray = next(cell for cell in numbers if cell not in values)
        problem = f"{column.where(stray)} has no decimal {MARK_NAMES[decimal]}. Change or leave out decimal."
        raise InvalidInput(problem, "/decimal")
    return values


def _usual_mark(column: _Column, delimiter: str) -> str | None:
    """For a file in which every number with a mark looks like 1.200 or 1,200."""
    numbers = {**{cell: Number(value, value) for cell, value in column.plain.items()}, **column.of(Number)}
    written = {mark for cell in numbers for mark in ".," if isinstance(cell, str) and mark in cell}
    if delimiter == ",":
        return "."
    # 950 beside 1.200 suggests thousands, whatever the mark.
    bare = [abs(number.point or 0) for number in numbers.values() if not number.ambiguous]
    hundreds = sum(value >= 100 for value in bare)
    # No format writes three decimals so often, and none at all for its largest values.
    if hundreds > 1 and max(bare) < 1000 and len(numbers) - len(bare) >= _CONVINCING and len(written) == 1:
        return "," if written == {"."} else "."
    usual = "," if delimiter == ";" else "."
    return usual if written == {usual} and not hundreds else None


def _durations(column: _Column, notes: list[str]) -> dict[Cell, float]:
    durations = column.of(Duration)
    short = next((cell for cell, duration in durations.items() if duration.hours_assumed), None)
    reading = f" {column.where(short)} was read as hours and minutes." if short else ""
    notes.append(f"Durations in {shown(column.name)} are given in seconds.{reading}")
    return {cell: duration.seconds for cell, duration in durations.items()}


def _timestamps(column: _Column, order: str | None, notes: list[str]) -> dict[Cell, str]:
    stamps = column.of(Timestamp)
    # A four-digit year in front, or a month's name, leaves no choice.
    open_stamps = {
        cell: stamp for cell, stamp in stamps.items() if stamp.usual_order is None or "." in str(cell)[:3]
    }
    if open_stamps:
        order = order or _date_order(column, open_stamps)
        notes.append(f"Dates in {shown(column.name)} have the {_ORDER_NAMES[order]}.")
    readings = {
        cell: stamp.readings.get((order if cell in open_stamps else stamp.usual_order) or "")
        for cell, stamp in stamps.items()
    }
    if stray := next((cell for cell, reading in readings.items() if reading is None), None):
        raise InvalidInput(
            f"{column.where(stray)} is no date with the {_ORDER_NAMES[order or 'dmy']}. "
            "Write all dates in one order, and set dates to dmy, mdy or ymd.",
            "/dates",
        )
    return {cell: reading for cell, reading in readings.items() if reading}


def _date_order(column: _Column, stamps: dict[Cell, Timestamp]) -> str:
    possible = [order for order in _ORDER_NAMES if all(order in stamp.readings for stamp in stamps.values())]
    first = next(iter(stamps))
    if "ymd" in possible and len(possible) > 1 and "-" in str(first)[:3]:
        problem = (
            f"{column.where(first)} could start with the year, or end with it. Set dates to dmy, mdy or ymd."
        )
        raise InvalidInput(problem, "/dates")
    if "dmy" not in possible or "mdy" not in possible:
        return possible[0] if possible else "dmy"
    for cell, stamp in stamps.items():
        if stamp.usual_order is None and stamp.readings["dmy"] != stamp.readings["mdy"]:
            raise InvalidInput(
                f"{column.where(cell)} could have the day or the month first. Set dates to dmy or mdy.",
                "/dates",
            )
    return "dmy"


def _collected(column: _Column, values: Mapping[Cell, float | str], notes: list[str]) -> FileColumn:
    missing = [place for place, cell in enumerate(column.cells) if cell not in values]
    strays = [place for place in missing if kind_of(column.contents.get(column.cells[place], "0"))]
    if empty := sorted({*missing} - {*strays}):
        notes.append(f"{shown(column.name)} has no value in {row_list([column.rows[at] for at in empty])}.")
    if strays:
        rows, example = row_list([column.rows[at] for at in strays]), shown(text_of(column.cells[strays[0]]))
        notes.append(f"Left out of {shown(column.name)}, as no {column.kind}: {rows}, such as {example}.")
    field = "values" if column.kind in ("number", "duration") else "texts"
    kept = [values[cell] for cell in column.cells if cell in values]
    found = FileColumn.model_validate(
        {"name": column.name, "kind": column.kind, field: kept, "missing": missing}
    )
    if found.values and _ends_with_its_sum(found.values):
        notes.append(
            f"The last value of {shown(column.name)} is the sum of the others. If it is a total, remove it."
        )
    return found


def _ends_with_its_sum(values: list[float]) -> bool:
    *others, last = values
    return len(others) > 3 and last > 2 * max(others) > 0 and math.isclose(sum(others), last, rel_tol=1e-6)
