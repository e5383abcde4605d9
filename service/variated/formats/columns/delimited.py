"""From the bytes of a text file to rows of cells."""

import csv
import io
import json
import re

from variated.errors import InvalidInput, UnreadableInput
from variated.fields import shown
from variated.formats.columns.cells import content_of
from variated.formats.columns.delimiters import all_numbers, detect_delimiter
from variated.formats.columns.models import ReadOptions, Row, Sheet, check_size
from variated.formats.columns.numbers import Number
from variated.formats.marks import MARK_NAMES
from variated.limits import Limits

_SEP_LINE = re.compile(r'"?sep=(.)"?[;,\t]*(?=\n|$)', re.IGNORECASE)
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
        delimiter = detect_delimiter(text, options)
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
    mixed = ", " in text[:2000] and any("," in cell for cell in cells) and all_numbers(cells)
    return re.sub(r", |,(?=\n)", " ", text) if mixed else text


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
