"""From the bytes of an xlsx file to the rows of one sheet."""

import io
import math
import re
import zipfile
import zlib
from datetime import date, datetime, time, timedelta

from python_calamine import CalamineError, CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from variated.errors import InputTooLarge, UnreadableInput
from variated.fields import shown
from variated.formats.columns.cells import content_of, kind_of
from variated.formats.columns.models import (
    MOST_UNPACKED_BYTES,
    Cell,
    ReadOptions,
    Row,
    Sheet,
    check_size,
    place_of,
)
from variated.limits import Limits

_CELL = re.compile(rb"<(?:\w{1,20}:)?c(?:\s[^<>]*)?(?<!/)>")
_PLACED_CELL = re.compile(
    rb"""<(?:\w{1,20}:)?c\s(?:[^<>]*?\s)?r\s*=\s*["']([A-Za-z]{1,9})(\d{1,12})["'][^<>/]*>"""
)
_ROW = re.compile(rb"<(?:\w{1,20}:)?row\b")
#: A duration of a day or more in a time format comes as a date in Excel's first weeks.
_DAY_ZERO, _FIRST_REAL_DATE = datetime(1899, 12, 31), datetime(1900, 3, 1)
_MOST_PARTS = 10_000


def read_workbook(content: bytes, options: ReadOptions, limits: Limits, notes: list[str]) -> Sheet:
    try:
        _check_package(content, limits)
        book = CalamineWorkbook.from_filelike(io.BytesIO(content))
        name, rows = _choose_sheet(book, options.sheet)
    except (zipfile.BadZipFile, zlib.error, CalamineError, EOFError, RuntimeError, OverflowError):
        raise UnreadableInput(
            "The workbook is damaged. Open it, and save it again as .xlsx or CSV."
        ) from None
    others = ", ".join(shown(other) for other in book.sheet_names[:20] if other != name)
    notes.append(
        f"The sheet is {shown(name)}." + (f" Set sheet to read another: {others}." if others else "")
    )
    return Sheet(rows, "")


def _check_package(content: bytes, limits: Limits) -> None:
    with zipfile.ZipFile(io.BytesIO(content)) as package:
        parts = package.infolist()
        if "xl/workbook.xml" not in package.namelist():
            raise UnreadableInput("This is an archive, but no .xlsx workbook. Save it as .xlsx or CSV.")
        if len(parts) > _MOST_PARTS or sum(part.file_size for part in parts) > MOST_UNPACKED_BYTES:
            raise InputTooLarge(
                f"A workbook may unpack to {MOST_UNPACKED_BYTES >> 20} MiB. Keep only one sheet."
            )
        for part in parts:
            # Reading also proves the size that the archive declares.
            with package.open(part) as file:
                xml = file.read(part.file_size + 1)
            if b"sheetData" in xml:
                check_size(*_extent(xml), limits)


def _extent(xml: bytes) -> tuple[int, int]:
    """At least the rows and columns in use. A sheet is loaded as a full rectangle, however few its cells."""
    places = _PLACED_CELL.findall(xml)
    rows = max((int(row) for _, row in places), default=0)
    columns = max((_column_number(letters) for letters in {letters for letters, _ in places}), default=0)
    if len(places) < sum(1 for _ in _CELL.finditer(xml)):
        # A cell may leave out its place, and then follows its neighbour.
        pieces = _ROW.split(xml)
        numbered = re.findall(rb"""row\s[^<>]*?\br=["'](\d{1,12})""", xml)
        rows = max(rows, len(pieces), *map(int, numbered))
        columns += max(len(_CELL.findall(piece)) for piece in pieces)
    return rows, columns


def _column_number(letters: bytes) -> int:
    return sum((letter - ord("A") + 1) * 26**power for power, letter in enumerate(letters.upper()[::-1]))


def _choose_sheet(book: CalamineWorkbook, wanted: str | None) -> tuple[str, list[Row]]:
    """By default the first with a column of numbers or times, which a cover sheet lacks."""
    if wanted is not None:
        name = book.sheet_names[place_of("sheet", wanted, book.sheet_names, "/sheet")]
        return name, _rows(book, name)
    fallback: tuple[str, list[Row]] = ("", [])
    for sheet in book.sheets_metadata:
        if sheet.typ == SheetTypeEnum.WorkSheet and sheet.visible == SheetVisibleEnum.Visible:
            rows = _rows(book, sheet.name)
            typed = [
                any(kind_of(content_of(cell)) not in ("text", None) for cell in row.cells)
                for row in rows[:50]
            ]
            if 2 * sum(typed) > len(typed):
                return sheet.name, rows
            if len(rows) > len(fallback[1]):
                fallback = sheet.name, rows
    return fallback


def _rows(book: CalamineWorkbook, name: str) -> list[Row]:
    grid = book.get_sheet_by_name(name).to_python(skip_empty_area=False)
    rows = (Row(number, [_cell(value) for value in values]) for number, values in enumerate(grid, 1))
    return [row for row in rows if any(cell != "" for cell in row.cells)]


def _cell(value: str | float | date | time | timedelta) -> Cell:
    if isinstance(value, str | bool):
        return str(value).upper() if isinstance(value, bool) else value.strip()
    if isinstance(value, int | float):
        return float(value) if math.isfinite(value) else str(value)
    if isinstance(value, time):
        return datetime.combine(_DAY_ZERO, value) - _DAY_ZERO
    if isinstance(value, timedelta):
        return value
    moment = value if isinstance(value, datetime) else datetime.combine(value, time())
    return moment - _DAY_ZERO if _DAY_ZERO <= moment < _FIRST_REAL_DATE else moment
