"""The one reader of users' files: CSV, TSV, text, xlsx and pasted cells, as columns of one kind each."""

from variated.errors import InputTooLarge, InvalidInput, UnreadableInput
from variated.formats.columns.delimited import read_text
from variated.formats.columns.layout import find_table
from variated.formats.columns.models import MOST_BYTES, FileColumn, FileColumns, ReadOptions
from variated.formats.columns.typed import typed_columns
from variated.formats.columns.workbook import read_workbook
from variated.limits import DEFAULT_LIMITS, Limits

__all__ = ["MOST_BYTES", "FileColumn", "FileColumns", "ReadOptions", "read_columns"]

_OTHER_FORMATS = {
    b"\xd0\xcf\x11\xe0": "an old .xls workbook, or one with a password",
    b"\x1f\x8b": "compressed with gzip",
    b"%PDF-": "a PDF",
    b"{\\rtf": "rich text",
}


def read_columns(
    content: bytes, options: ReadOptions | None = None, limits: Limits = DEFAULT_LIMITS
) -> FileColumns:
    options = options or ReadOptions.model_validate({})
    if len(content) > MOST_BYTES:
        raise InputTooLarge(f"A file may have {MOST_BYTES >> 20} MiB. Keep only the columns that you need.")
    for start, what in _OTHER_FORMATS.items():
        if content.startswith(start):
            raise UnreadableInput(f"This file is {what}. Save it as plain .xlsx or CSV.")
    if content.startswith(b"--") and b"\ncontent-disposition: form-data" in content[:200].lower():
        raise UnreadableInput("Send the file itself, not a form (curl --data-binary @FILE, not -F).")
    notes: list[str] = []
    read = read_workbook if content.startswith(b"PK\x03\x04") else read_text
    sheet = read(content, options, limits, notes)
    table = find_table(sheet, options.header, notes)
    if len(table.rows) > limits.max_entries:
        raise InputTooLarge(f"A file may have {limits.max_entries:,} rows of data. Send fewer.")
    columns = typed_columns(table, sheet.delimiter, options, notes)
    if not columns:
        raise InvalidInput("The file has no values. Check that it is the right file, and the right sheet.")
    return FileColumns(columns=columns, notes=notes)
