"""Where the table lies in a sheet: below any title, under any header, and above any totals."""

import re
from collections import Counter
from collections.abc import Sequence
from itertools import zip_longest
from typing import NamedTuple

from variated.errors import InvalidInput
from variated.fields import shown
from variated.formats.columns.cells import content_of, kind_of, text_of
from variated.formats.columns.models import Cell, Kind, Row, Sheet, row_list

_SAMPLE_ROWS = 200
_LONGEST_NAME = 256
_MOST_TOTALS = 20
_SUMMARY = re.compile(
    r"((grand )?totals?|sum|summe|gesamt(ergebnis)?|mean|average|mittelwert|median|count|anzahl|sd|stdev):?",
    re.IGNORECASE,
)
_NUMERIC = re.compile(r"(?<![^\W\d])\d|^-?inf(inity)?$", re.IGNORECASE)
# Below a header may stand its units, or a rule.
_UNIT = re.compile(r"\(.*\)|\[.*\]|[-=:+ ]*")


class Table(NamedTuple):
    names: list[str]
    rows: list[Row]


def find_table(sheet: Sheet, header: bool | None, notes: list[str]) -> Table:
    rows = sheet.rows
    top, start = _header_and_start(rows[:_SAMPLE_ROWS], header, sheet.delimiter) if rows else (None, 0)
    if above := [row.number for place, row in enumerate(rows[:start]) if place != top]:
        notes.append(f"Left out above the data: {row_list(above)}.")
    guess = "" if header is not None else f" If that is wrong, set header to {str(top is None).lower()}."
    notes.append(("There is no header." if top is None else f"Row {rows[top].number} is the header.") + guess)
    data = _without_remarks(rows[start:], notes)
    headings = [] if top is None else [text_of(cell) for cell in rows[top].cells]
    if headings and sheet.delimiter:
        headings = _spanning(headings, data, sheet.delimiter)
    if len(headings) > 1 and not headings[0] and _is_numbered(data):
        notes.append("The first column only numbers the rows, and was left out.")
        headings, data = headings[1:], [Row(row.number, row.cells[1:]) for row in data]
    width = max((len(row.cells) for row in data), default=0)
    return Table(_distinct(headings + [""] * (width - len(headings))), data)


def _header_and_start(rows: list[Row], header: bool | None, delimiter: str) -> tuple[int | None, int]:
    if header is None and rows[0].cells[0] == "" and len(rows) > 2 and _is_numbered(rows[1:]):
        # As R and pandas save a table, even if its columns are named by numbers.
        return 0, 1
    grid = [[kind_of(content_of(cell)) for cell in row.cells] for row in rows]
    filled = [sum(cell != "" for cell in row.cells) for row in rows]
    typed = _typed_columns(grid[len(grid) // 2 :])

    def kinds(place: int) -> list[Kind | None]:
        return [grid[place][column] for column in typed if column < len(grid[place])]

    # The first row of the block of data, which a title's date or count may precede.
    start = next((at for at in range(len(rows)) if any(kinds(at)) and not _is_heading(kinds(at))), None)
    for at in range(1, (len(rows) + 1) // 2):
        set_apart = rows[at].number > rows[at - 1].number + 1 or filled[at] > max(filled[:at])
        if start is not None and at > start and set_apart and len(typed) <= kinds(at).count("text"):
            start = at + 1
            break
    if start is None:
        return _among_texts(rows, filled, header)
    candidates = [at for at in range(start) if "text" in grid[at] and not _is_units(rows[at].cells)]
    # A row such as `about 17` just below the header is a slip in the data.
    wordy = [at for at in candidates if not _NUMERIC.search(" ".join(map(text_of, rows[at].cells)))]
    top = max(reversed(candidates), key=lambda at: (filled[at], at in wordy), default=None)
    # The first rows may have a few figures beside them, such as the mean.
    width = min(filled[start], Counter(filled[start:]).most_common(1)[0][0]) if start < len(rows) else 0
    if top is not None and 2 * filled[top] < width + (filled[top] == 1):
        # A title, unless it heads the one column beside R's row names.
        beside_names = rows[top].cells[0] == "" or (delimiter == " " and _is_numbered(rows[start:]))
        top = top if beside_names and width == 2 else None
    # Rows that lack their values are data all the same.
    while top is not None and start > top + 1 and "text" not in kinds(start - 1):
        start -= 1
    if header and top is None:
        return start, start + 1
    return (None, top) if header is False and top is not None else (top, start)


def _is_numbered(rows: Sequence[Row]) -> bool:
    first = int(bool(rows) and rows[0].cells[0] in ("1", 1))
    return all(row.cells[0] in (str(place), place) for place, row in enumerate(rows, first))


def _typed_columns(grid: list[list[Kind | None]]) -> list[int]:
    counts = (Counter(filter(None, column)) for column in zip_longest(*grid))
    return [place for place, count in enumerate(counts) if 2 * count["text"] < count.total()]


def _is_heading(kinds: list[Kind | None]) -> bool:
    """Whether a row has texts where the columns have values. One text among many values is a slip."""
    return 2 * kinds.count("text") >= len(list(filter(None, kinds)))


def _is_units(cells: Sequence[Cell]) -> bool:
    return all(_UNIT.fullmatch(text_of(cell)) for cell in cells)


def _among_texts(rows: list[Row], filled: list[int], header: bool | None) -> tuple[int | None, int]:
    """With only labels to go by, a header is a full row whose texts do not come again."""
    usual = Counter(filled).most_common(1)[0][0]
    top = next(place for place, count in enumerate(filled) if count >= usual)
    if usual == 1 and len(rows) > top + 2 and rows[top + 1].number > rows[top].number + 1:
        top += rows[top + 2].number == rows[top + 1].number + 1
    if header is None:
        below = {(place, cell) for row in rows[top + 1 :] for place, cell in enumerate(row.cells)}
        header = below.isdisjoint((place, cell) for place, cell in enumerate(rows[top].cells) if cell)
    return (top, top + 1) if header else (None, top)


def _without_remarks(rows: list[Row], notes: list[str]) -> list[Row]:
    end = len(rows)
    firsts = [row.cells[0] for row in rows]
    while len(rows) - end < _MOST_TOTALS and end > 1:
        # A total stands beside its caption, or else below it.
        size = 1 if sum(cell != "" for cell in rows[end - 1].cells) > 1 else 2
        caption, *figures = [cell for row in rows[end - size : end] for cell in row.cells if cell != ""]
        if size == 2 and (len(figures) > 1 or kind_of(content_of(figures[0])) == "text"):
            break
        # A label that is in the data too is not the caption of a total.
        if not _SUMMARY.fullmatch(text_of(caption)) or firsts.count(caption) > 1 or end == size:
            break
        end -= size
    if end < len(rows):
        notes.append(f"Left out as totals: {row_list([row.number for row in rows[end:]])}.")
    comments = {
        rows[at].number
        for at, cell in enumerate(firsts[:end])
        if isinstance(cell, str) and cell[:2] in ("#", "# ")
    }
    if comments:
        notes.append(f"Left out as comments: {row_list(sorted(comments))}.")
    return [row for row in rows[:end] if row.number not in comments]


def _spanning(headings: list[str], rows: list[Row], delimiter: str) -> list[str]:
    """A row that is wider than its header has had a number or a text cut in two."""
    row = next((row for row in rows if any(row.cells[len(headings) :])), None)
    if row is None:
        return headings
    # R's write.table names the rows, by default with numbers, and gives that column no heading.
    if delimiter != "," and all(len(row.cells) == len(headings) + 1 for row in rows):
        names = {row.cells[0] for row in rows}
        if len(names) == len(rows) and (delimiter != " " or all(text_of(name).isdecimal() for name in names)):
            return ["", *headings]
    if delimiter not in (",", " "):
        return headings
    raise InvalidInput(
        f"Row {row.number} has {len(row.cells)} cells and the header has {len(headings)}, starting with "
        f"{shown(headings[0])}. Put quotes round cells that hold the delimiter, or set delimiter.",
        "/delimiter",
    )


def _distinct(headings: list[str]) -> list[str]:
    names: dict[str, None] = {}
    for place, heading in enumerate(headings, 1):
        name = " ".join(heading.removeprefix("# ").split())[:_LONGEST_NAME] or f"column {place}"
        while name in names:
            name += f" ({place})"
        names[name] = None
    return list(names)
