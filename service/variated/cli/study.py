"""`variated study check`, `push` and `export`. Only `push` needs a server."""

from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, Literal

from typer import Argument, Option, Typer

from variated.cli import options
from variated.cli.output import (
    in_short,
    output_to,
    print_json,
    print_table,
    print_text,
    read_input,
    say,
    warn,
)
from variated.cli.progress import Progress
from variated.cli.writing import chosen_dialect, chosen_format, write_pieces
from variated.errors import InvalidInput
from variated.formats.media import CSV, XLSX

if TYPE_CHECKING:
    from variated.studies import Study

app = Typer(help="Check, register and export studies.", no_args_is_help=True, rich_markup_mode=None)

File = Annotated[str, Argument(help="A study in JSON or TOML, or - for standard input.")]


@app.command()
def check(file: File, format: options.ReportFormat = "table") -> None:
    """Check a study, and show each input's distribution, mean and sd."""
    with Progress():
        study = _loaded(file)
        overview = study.overview()
    if format == "json":
        return print_json({"inputs": overview})
    print_table(["Input", "Scenario", "Distribution", "Mean", "SD"], _overview_rows(overview, study.document))
    if not study.seeded:
        say("the study has no seed. One is chosen when it is first pushed.")
    return None


@app.command()
def push(
    file: File,
    name: Annotated[str | None, Option(help="By default the file's, without its suffix.")] = None,
    url: options.Url = None,
) -> None:
    """Register a study with a server. Changed content becomes its next version.

    If the server needs a key, put it in VARIATED_KEY.
    """
    import io

    from variated.client import Client

    if file == "-" and not name:
        raise InvalidInput("A study from standard input needs --name.")
    with Client(url, retries=3) as client:
        study = client.push_study(name or Path(file).stem, io.BytesIO(read_input(file)))
    print_text("{name} is at version {version}, with seed {seed}.".format(**study))


@app.command()
def export(
    file: File,
    replications: Annotated[int, Option("-r", "--replications", min=1, help="How many.")] = 1,
    first: Annotated[int, Option(min=0, help="The first replication's number.")] = 0,
    count: Annotated[int, Option("-n", "--count", min=1, help="Values of each input, a replication.")] = 1000,
    scenario: Annotated[str | None, Option(help="By default the study as written.")] = None,
    inputs: Annotated[
        list[str] | None, Option("--input", help="Only this input. Repeat it for more.")
    ] = None,
    antithetic: Annotated[bool, Option("--antithetic", help="Use 1-u for every uniform u.")] = False,
    format: Annotated[Literal["csv", "xlsx"] | None, Option("-f", "--format", case_sensitive=False)] = None,
    output: options.Output = "-",
    delimiter: options.Delimiter = None,
    decimal: options.Decimal = None,
    bom: options.Bom = False,
    quiet: options.Quiet = False,
) -> None:
    """Write replications as CSV or xlsx, with a column for each input."""
    chosen = chosen_format(format, output) or CSV
    if chosen not in (CSV, XLSX):
        raise InvalidInput("A study is exported as csv or xlsx. Give the file one of those suffixes.")
    with output_to(output) as target, Progress(shown=not quiet) as progress:
        from dataclasses import replace

        from variated.formats.tables import table_pieces
        from variated.studies.table import replications_table

        dialect, study = chosen_dialect(chosen, delimiter, decimal, bom, output), _loaded(file)
        if not study.seeded:
            say(f"add seed = {study.seed} to the study to get these values again.")
        runs = range(first, first + replications)
        table = replications_table(study, inputs or study.inputs, runs, count, scenario, antithetic, warn)
        counted = replace(table, rows=lambda: progress.counting(table.rows(), table.count, "rows"))
        write_pieces(target, table_pieces(chosen, counted, dialect, gaps=True))


def _loaded(file: str) -> "Study":
    content = read_input(file)
    from variated.settings import load_settings
    from variated.studies import load_study

    study = load_study(content, load_settings().limits)
    for warning in study.warnings:
        warn(warning)
    return study


def _overview_rows(overview: list[dict[str, Any]], document: dict[str, Any]) -> Iterator[list[object]]:
    for entry in overview:
        name, scenario = entry["input"], entry.get("scenario")
        if entry["kind"] == "arrivals":
            events = f"{entry.get('expected_events', 0):.6g} {'in all' if entry['ends'] else 'a cycle'}"
            yield [
                name,
                scenario,
                f"arrivals: {events}, at a mean rate of {entry.get('mean_rate', 0):.6g}",
                None,
                None,
            ]
        elif entry["kind"] == "vector":
            inputs = document["scenarios"][scenario] if scenario else document["inputs"]
            yield [name, scenario, in_short(inputs[name]["vector"]), None, None]
        else:
            for part in entry.get("columns", [entry]):
                moments = [None if "labels" in part else part.get(each, "none") for each in ("mean", "sd")]
                column = f".{part['name']}" if part is not entry else ""
                yield [name + column, scenario, in_short(part["distribution"]), *moments]
