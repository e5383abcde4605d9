"""The formats a response can have. A suffix on the path picks one."""

from typing import NamedTuple


class Format(NamedTuple):
    suffix: str
    media_type: str
    description: str

    def operation_id(self, stem: str) -> str:
        return stem + self.suffix[1:].title()


JSON = Format("", "application/json", "JSON")
BIN = Format(".bin", "application/octet-stream", "little-endian float64")
TXT = Format(".txt", "text/plain", "one value a line")
CSV = Format(".csv", "text/csv", "CSV with a header")
NPY = Format(".npy", "application/octet-stream", "a NumPy file")
XLSX = Format(
    ".xlsx", "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet", "an Excel workbook"
)

ALL_FORMATS = (JSON, BIN, TXT, CSV, NPY, XLSX)
TABLE_FORMATS = (JSON, BIN, CSV, NPY, XLSX)
