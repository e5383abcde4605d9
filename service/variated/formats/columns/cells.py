"""What one cell holds, as far as can be told without its neighbours."""

from datetime import datetime, timedelta

from variated.formats.columns.models import Cell, Kind
from variated.formats.columns.numbers import Number, read_number
from variated.formats.columns.times import Duration, Timestamp, read_duration, read_timestamp

Content = Number | Duration | Timestamp | str | None

_BLANKS = frozenset(("", "NA", "N/A", "#N/A", "NULL", "NaN", "<NA>", "\\N"))
#: Beside numbers these mean no value, but beside texts they may be labels.
_NO_NUMBER = frozenset(
    [
        "na",
        "n/a",
        "n.a.",
        "k.a.",
        "nan",
        "nat",
        "null",
        "none",
        "nil",
        "missing",
        "-",
        "--",
        "–",
        "—",
        ".",
        "?",
        "#nv",
        "#div/0!",
        "#value!",
        "#wert!",
        "#num!",
        "#ref!",
    ]
)
KINDS: dict[type, Kind] = {Number: "number", Duration: "duration", Timestamp: "timestamp", str: "text"}


def content_of(cell: Cell) -> Content:
    if isinstance(cell, str):
        # Exports write ="007" or '007 to keep a spreadsheet from converting it.
        bare = cell[2:-1] if cell.startswith('="') and cell.endswith('"') else cell.removeprefix("'")
        if cell in _BLANKS:
            return None
        return read_number(bare) or read_duration(bare) or read_timestamp(bare) or cell
    if isinstance(cell, timedelta):
        return Duration(cell.total_seconds(), hours_assumed=False)
    if isinstance(cell, datetime):
        return Timestamp({"ymd": cell.isoformat()}, "ymd")
    return Number(cell, cell)


def kind_of(content: Content) -> Kind | None:
    """None for a cell that says nothing about its column."""
    if content is None or (isinstance(content, str) and content.lower() in _NO_NUMBER):
        return None
    return KINDS[type(content)]


def text_of(cell: Cell) -> str:
    return repr(cell).removesuffix(".0") if isinstance(cell, float) else str(cell)
