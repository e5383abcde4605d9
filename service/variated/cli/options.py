"""Options that several commands take."""

import re
from typing import Annotated, Any, Literal

from typer import Option
from typer.core import TyperCommand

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


class AnyOption(TyperCommand):
    """For a command in which any parameter's name can be an option."""

    def parse_args(self, ctx: Any, args: list[str]) -> list[str]:
        ctx.ignore_unknown_options = True
        words: list[str] = []
        for word in args:
            # Left apart, the value in `--pdf -x*log(x)` would be searched for short options such as -o.
            if words and re.fullmatch(r"--[\w-]+", words[-1]) and re.match(r"-[^-nfoqh]", word):
                words[-1] += f"={word}"
            else:
                words += word.split("=", 1) if re.match(r"-[nfo]=", word) else [word]
        return super().parse_args(ctx, words)
