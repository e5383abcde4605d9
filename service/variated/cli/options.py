"""Options that several commands take."""

from typing import Annotated, Literal

from typer import Option

Url = Annotated[str | None, Option(help="The server: VARIATED_URL or http://127.0.0.1:8000.")]
Output = Annotated[str, Option("-o", "--output", metavar="FILE", help="- is standard output.")]
Quiet = Annotated[bool, Option("-q", "--quiet", help="Report neither progress nor a chosen seed.")]
ReportFormat = Annotated[Literal["table", "json"], Option("-f", "--format", case_sensitive=False)]
ValuesFormat = Annotated[
    Literal["txt", "csv", "xlsx", "json", "bin", "npy"] | None,
    Option("-f", "--format", case_sensitive=False, help="By default the output file's suffix."),
]
Delimiter = Annotated[str | None, Option(help="Between a CSV file's cells: comma, semicolon or tab.")]
Decimal = Annotated[str | None, Option(help="A CSV file's decimal mark: point or comma.")]
Bom = Annotated[bool, Option("--bom", help="Start a CSV file with a byte-order mark, for Excel.")]
