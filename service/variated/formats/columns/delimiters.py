"""Which character stands between cells, when commas and spaces may also stand inside numbers."""

import re
from collections import Counter
from itertools import islice

from variated.errors import InvalidInput
from variated.fields import shown
from variated.formats.columns.cells import content_of, kind_of
from variated.formats.columns.models import ReadOptions
from variated.formats.columns.numbers import read_number
from variated.formats.marks import MARK_NAMES

_QUOTED = re.compile(r'"[^"]*"')
_LINE = re.compile(r"[^\n]+")
_SAMPLE_LINES = 2000


def detect_delimiter(text: str, options: ReadOptions) -> str:
    """The empty string for a single column."""
    sample = (line[0][:10_000] for line in islice(_LINE.finditer(text), _SAMPLE_LINES))
    lines = [line for line in sample if line.strip() and not line.startswith("#")]
    unquoted = [_QUOTED.sub('""', line) for line in lines]
    # A title has no delimiter, so the end of the sample speaks best for the table.
    body = unquoted[len(unquoted) // 3 :]
    commas = [line.count(",") for line in unquoted]
    # A real delimiter is in the header too, unlike a semicolon in a column of remarks.
    comma_table = len(set(commas)) == 1 and "," in unquoted[0]
    for mark in "\t;|":
        if 2 * sum(mark in line for line in body) > len(body) and (mark in unquoted[0] or not comma_table):
            return mark
        # Pasted columns of unequal length.
        if any(mark in line and all_numbers(line.split(mark)) for line in unquoted[:2]):
            return mark
    for mark in (",", " "):
        if _separates(mark, [line.strip() for line in unquoted], options):
            return mark
    return ""


def _separates(mark: str, lines: list[str], options: ReadOptions) -> bool:
    """Whether commas, or spaces, stand between cells rather than inside numbers, dates and texts."""
    split = [line.split() if mark == " " else line.split(mark) for line in lines]
    whole = [kind_of(content_of(line)) not in ("text", None) for line in lines]
    start = whole.index(True) if 2 * sum(whole) >= len(lines) > 0 else None
    if start is None or any(
        len(cells) > 1 and not is_whole and all_numbers(cells)
        for cells, is_whole in zip(split, whole, strict=True)
    ):
        return _is_table(mark, split)
    # Each line reads as one value. It may also read as several.
    data = [cells for cells, is_whole in zip(split, whole, strict=True) if is_whole]
    if mark == "," != options.decimal and start and len(split[start - 1]) > 1:
        # A header has a name for each cell, though `Time, minutes` may be one name.
        widths = {len(cells) for cells in split[start:]}
        if ", " not in lines[start - 1] and max(widths) == len(split[start - 1]):
            return True
        if widths == {len(split[start - 1])}:
            return _ambiguous(mark, lines[start], options)
    width = len(data[0])
    if any(len(cells) != width for cells in data) or width == 1 or not all(map(all_numbers, data)):
        return False
    if options.decimal == mark or any(re.match(r"0\d", cell) for cells in data for cell in cells[1:]):
        return False
    return (not start or len(split[start - 1]) == width) and _ambiguous(mark, lines[start], options)


def _ambiguous(mark: str, line: str, options: ReadOptions) -> bool:
    """True if the options leave only one reading of the line, as several cells."""
    number = read_number(line)
    if number is None or (options.decimal == "." and number.point is None):
        return True
    if mark == " " and "\xa0" in line:
        return False
    remedy = "decimal to comma" if number.point is None else "delimiter to none"
    raise InvalidInput(
        f"{shown(line)} could be one number or several. For one, set {remedy}. "
        f"For several, set delimiter to {MARK_NAMES[mark]}.",
        "/decimal" if number.point is None else "/delimiter",
    )


def _is_table(mark: str, split: list[list[str]]) -> bool:
    if not split:
        return False
    body = split[len(split) // 3 :]
    if 2 * sum(len(cells) > 1 for cells in body) < len(body):
        return False
    if mark == ",":
        # In `1,5 2,5` the commas are decimal.
        words = [",".join(cells).split() for cells in body]
        return not all(
            len(each) > 1 and all_numbers(each) and "," not in (w[-1] for w in each) for each in words
        )
    width = Counter(map(len, body)).most_common(1)[0][0]
    numeric = [[read_number(cell) is not None for cell in cells] for cells in body]
    # R's write.table gives the rows quoted names, and that column no heading.
    headed = len(split[0]) in (width, width - all(cells[0] == '""' for cells in body))
    return 2 * sum(map(all, numeric)) >= len(body) or (headed and all(map(any, numeric)))


def all_numbers(cells: list[str]) -> bool:
    return all(read_number(cell.strip()) for cell in cells)
