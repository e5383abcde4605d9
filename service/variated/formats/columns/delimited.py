"""From the bytes of a text file to rows of cells: its encoding, and its delimiter."""

import csv
import io
import json
import re
from collections import Counter
from itertools import islice

from variated.errors import InvalidInput, UnreadableInput
from variated.fields import shown
from variated.formats.columns.cells import content_of, kind_of
from variated.formats.columns.models import MARK_NAMES, ReadOptions, Row, Sheet, check_size
from variated.formats.columns.numbers import Number, read_number
from variated.limits import Limits

_SEP_LINE = re.compile(r'"?sep=(.)"?[;,\t]*(?=\n|$)', re.IGNORECASE)
_QUOTED = re.compile(r'"[^"]*"')
_LINE = re.compile(r"[^\n]+")
# Nobody writes 05 or 000 in a list, unless all of it is padded.
_SPLIT_NUMBER = re.compile(r"\A\s*[1-9].*\d,0\d|\A\s*\d,0\d")
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x19]")
_INVISIBLE = " \t\n\xa0\u202f\u2009\u3000\ufeff\u200b\u200e\u200f"
_BLANK_LINES = re.compile(r"\n\n+")
_PRINTED_LIST = re.compile(r"(?:(?:np\.)?array\(\[|c\(|\[|\{)([\d\s.,eE+-]+)(?:\]\)|[])}])")
_R_INDEX = re.compile(r"^ *\[\d+\] ", re.MULTILINE)
_NOT_TABLES = [
    (
        re.compile(r'\s*(\{\s*"|\[\s*[\[{])'),
        "This is JSON. Give one list of numbers, or save the table as CSV.",
    ),
    (re.compile(r"\s*<(\?xml|!doctype|html|table)", re.I), "This is HTML or XML. Save it as CSV or .xlsx."),
]
_SAMPLE_LINES = 2000


def read_text(content: bytes, options: ReadOptions, limits: Limits, notes: list[str]) -> Sheet:
    text = _decode(content, options.encoding, notes)
    for start, remedy in _NOT_TABLES:
        if start.match(text):
            raise UnreadableInput(remedy)
    delimiter = options.delimiter
    if declared := _SEP_LINE.match(text):
        text = text[declared.end() :]
        delimiter = declared[1] if delimiter is None else delimiter
    if text.count("\n") > limits.max_entries:
        # Excel can save a million empty rows below the data.
        text = text.rstrip(";,\t\n")
        check_size(_BLANK_LINES.sub("\n", text).count("\n"), 1, limits)
    if delimiter is None:
        text = _with_plain_separators(_without_brackets(text))
        delimiter = _detect_delimiter(text, options)
    if delimiter:
        notes.append(f"The delimiter is {MARK_NAMES.get(delimiter, shown(delimiter))}.")
    if delimiter == " ":
        text = text.replace("\t", " ")
    elif delimiter:
        check_size(text.count(delimiter) // 5, 5, limits)
    rows = _split(text, delimiter)
    if delimiter == "," and options.delimiter is None and len(rows) == 1 and _SPLIT_NUMBER.search(text):
        raise InvalidInput(
            f"In {shown(text.strip())}, a comma may be inside a number. Put each on a line of its own, "
            "or set delimiter to comma.",
            "/delimiter",
        )
    return Sheet(_as_list(rows, delimiter, limits, notes), delimiter)


def _decode(content: bytes, encoding: str | None, notes: list[str]) -> str:
    chosen = encoding or json.detect_encoding(content)
    try:
        text = content.decode(chosen)
        if not chosen.startswith("utf-8"):
            notes.append(f"The encoding is {chosen}.")
    except UnicodeError:
        if encoding or chosen != "utf-8":
            raise UnreadableInput(f"The file is not valid {chosen}. Set its encoding.", "/encoding") from None
        text = content.decode(errors="replace")
        faults = text.count("\ufffd")
        if len(text) - len(text.encode("ascii", errors="ignore")) > 5 * faults:
            notes.append(f"The file is UTF-8 but for {faults} bytes, which were replaced.")
        else:
            # Code pages agree on digits, so a wrong guess can spoil only texts.
            text = content.decode("cp1252", errors="replace")
            notes.append("The file was read as windows-1252, not UTF-8. If texts look wrong, set encoding.")
    text = text.lstrip("\ufeff").rstrip("\x00\x1a").replace("\r\n", "\n").replace("\r", "\n")
    if _CONTROL.search(text):
        raise UnreadableInput("This is not a text file. Save it as CSV or .xlsx, or set encoding.")
    return text


def _without_brackets(text: str) -> str:
    """A list as Python, JSON or R prints it is one column."""
    if listed := _PRINTED_LIST.fullmatch(text.strip()):
        return "\n".join(re.split(r",?\s+" if ", " in text else r"[,\s]+", listed[1].strip()))
    if text.lstrip().startswith("[1] "):
        return "\n".join(_R_INDEX.sub("", text).split())
    return text


def _with_plain_separators(text: str) -> str:
    """In `1,5, 2,5` only the commas before a space separate numbers."""
    cells = re.split(r", |,?\n", text[:2000].strip())[:50]
    mixed = ", " in text[:2000] and any("," in cell for cell in cells) and _all_numbers(cells)
    return re.sub(r", |,(?=\n)", " ", text) if mixed else text


def _detect_delimiter(text: str, options: ReadOptions) -> str:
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
        if any(mark in line and _all_numbers(line.split(mark)) for line in unquoted[:2]):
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
        len(cells) > 1 and not is_whole and _all_numbers(cells)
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
    if any(len(cells) != width for cells in data) or width == 1 or not all(map(_all_numbers, data)):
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
            len(each) > 1 and _all_numbers(each) and "," not in (w[-1] for w in each) for each in words
        )
    width = Counter(map(len, body)).most_common(1)[0][0]
    numeric = [[read_number(cell) is not None for cell in cells] for cells in body]
    # R's write.table gives the rows quoted names, and that column no heading.
    headed = len(split[0]) in (width, width - all(cells[0] == '""' for cells in body))
    return 2 * sum(map(all, numeric)) >= len(body) or (headed and all(map(any, numeric)))


def _all_numbers(cells: list[str]) -> bool:
    return all(read_number(cell.strip()) for cell in cells)


def _split(text: str, delimiter: str) -> list[Row]:
    try:
        return _records(text, delimiter, strict=True)
    except csv.Error:
        return _records(text, delimiter, strict=False)


def _records(text: str, delimiter: str, *, strict: bool) -> list[Row]:
    """Where quotes are faulty, no cell may span lines: an unclosed one would swallow the rows below."""
    reader = csv.reader(
        io.StringIO(text), delimiter=delimiter or "\x01", skipinitialspace=True, strict=strict
    )
    rows, number = [], 1
    try:
        for record in reader:
            if not strict and reader.line_num > number:
                raise UnreadableInput(f"Row {number} has a quote that is not closed. Close or remove it.")
            # A tuple, because the garbage collector would visit a million lists again and again.
            cells = tuple([cell.strip(_INVISIBLE) for cell in record])
            if any(cells):
                rows.append(Row(number, cells[:-1] if delimiter == " " and not cells[-1] else cells))
            number = reader.line_num + 1
    except csv.Error:
        if strict:
            raise
        problem = f"Row {number} has a cell of over {csv.field_size_limit():,} characters, or an open quote."
        raise UnreadableInput(problem) from None
    return rows


def _as_list(rows: list[Row], delimiter: str, limits: Limits, notes: list[str]) -> list[Row]:
    """Numbers typed along one line, or wrapped over several, are one column."""
    widths = [len(row.cells) for row in rows]
    wrapped = len(rows) > 1 and delimiter in (",", " ") and widths[-1] < min(widths[:-1])
    if (len(rows) == 1 or wrapped) and widths[0] > 1:
        check_size(sum(widths), 1, limits)
        cells = [Row(row.number, [cell]) for row in rows for cell in row.cells if cell]
        if all(isinstance(content_of(row.cells[0]), Number) for row in cells):
            notes.append("The numbers were read as one list, from left to right.")
            return cells
    check_size(len(rows), max(widths, default=0), limits)
    return rows
