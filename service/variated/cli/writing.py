"""Writing values in a format, as the bytes that a server would send."""

import sys
from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, BinaryIO

from variated.cli.progress import Progress
from variated.errors import InvalidInput
from variated.formats.media import ALL_FORMATS, BIN, CSV, NPY, TXT, XLSX, Format

if TYPE_CHECKING:
    from variated.formats.csv_text import CsvDialect
    from variated.formats.encoding import Piece
    from variated.sampling import Batch
    from variated.sampling.table import Trace

FORMATS = {format.suffix[1:] or "json": format for format in ALL_FORMATS}
#: Programs would open these as what they are not.
_UNWRITTEN = "xls xlsm xlsb ods parquet feather arrow npz mat rds rdata h5 pkl gz zip sqlite pdf xml"


def chosen_format(name: str | None, output: str) -> Format | None:
    """None leaves it to the kind of values."""
    suffix = Path(output).suffix[1:].lower()
    if name is None and suffix in _UNWRITTEN.split():
        raise InvalidInput(f"There is no .{suffix} format. The formats are {', '.join(FORMATS)}.")
    format = FORMATS.get(name or suffix)
    if format in (BIN, NPY, XLSX) and is_terminal(output):
        raise InvalidInput("Binary output would garble the terminal. Add -o FILE, or redirect it.")
    return format


def is_terminal(output: str) -> bool:
    return output == "-" and sys.stdout.isatty()


def chosen_dialect(
    format: Format | None, delimiter: str | None, decimal: str | None, bom: bool, output: str = "-"
) -> "CsvDialect":
    from variated.fields import parse
    from variated.formats.csv_text import CsvDialect

    if format is not CSV and (delimiter or decimal or bom):
        raise InvalidInput(
            "--delimiter, --decimal and --bom are for CSV output. For a file read, use --read."
        )
    delimiter = delimiter or ("tab" if output.lower().endswith(".tsv") else None)
    return parse(CsvDialect, {"delimiter": delimiter, "decimal": decimal, "bom": bom})


def write_values(
    file: BinaryIO, values: "Batch | Trace", format: Format | None, dialect: "CsvDialect", progress: Progress
) -> None:
    from variated.formats.encoding import batch_pieces
    from variated.formats.tables import trace_pieces
    from variated.sampling.table import Trace

    if isinstance(values, Trace):
        rows = values.rows
        counted = replace(values, rows=lambda: progress.counting(rows(), values.count, "rows"))
        return write_pieces(file, trace_pieces(format or CSV, counted, dialect=dialect))
    blocks, following = values.blocks, getattr(values, "next", None)
    batch = replace(values, blocks=lambda: progress.counting(blocks(), values.count))
    return write_pieces(file, batch_pieces(format or TXT, batch, {"next": following}, dialect))


def write_pieces(file: BinaryIO, pieces: Iterable["Piece"]) -> None:
    from variated.formats.encoding import rendered

    for piece in pieces:
        file.write(rendered(piece))
