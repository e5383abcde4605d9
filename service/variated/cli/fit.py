"""`variated fit`, which needs no server."""

import json
from typing import TYPE_CHECKING, Annotated, Any

from typer import Argument, Option

from variated.cli.options import ReportFormat
from variated.cli.output import in_short, print_json, print_table, print_text, read_input, say, warn
from variated.cli.progress import Progress
from variated.errors import InvalidInput

if TYPE_CHECKING:
    from variated.formats.columns import FileColumn, FileColumns

Text = str | None
_SHOWN_FITS = 10
_SECONDS = {"seconds": 1, "minutes": 60, "hours": 3600, "days": 86400}
_TRUTHS = {"true": 1, "yes": 1, "wahr": 1, "ja": 1, "false": 0, "no": 0, "falsch": 0, "nein": 0}
_FIGURES = {"bic": "BIC", "max_cdf_error": "Error", "p_value": "p", "mean": "Mean", "sd": "SD"}


def fit(
    file: Annotated[str, Argument(help="A CSV, text or xlsx file, or - for standard input.")],
    column: Annotated[Text, Option(help="Its name or number, if several would suit.")] = None,
    censored: Annotated[Text, Option(help="A column that is 1 where the true value is larger.")] = None,
    arrivals: Annotated[bool, Option("--arrivals", help="Fit a table of rates to event times.")] = False,
    format: ReportFormat = "table",
    unit: Annotated[
        Text,
        Option(help="seconds, minutes, hours or days. Durations default to seconds, timestamps to minutes."),
    ] = None,
    candidates: Annotated[Text, Option(help="Distributions to try, with commas between.")] = None,
    whole_numbers: Annotated[Text, Option(help="counts or measurements.")] = None,
    resolution: Annotated[Text, Option(help="The step that the data were rounded to.")] = None,
    resamples: Annotated[Text, Option(help="For p-values: 199 by default, 0 for none.")] = None,
    seed: Annotated[Text, Option(help="For the resamples.")] = None,
    time_zone: Annotated[Text, Option(help="Of the timestamps, such as Europe/Berlin.")] = None,
    start: Annotated[Text, Option(help="When the observation of arrivals began.")] = None,
    end: Annotated[Text, Option(help="When it ended.")] = None,
    step: Annotated[Text, Option(help="The length of each rate's stretch.")] = None,
    period: Annotated[Text, Option(help="The length of the cycle, or 0 for none.")] = None,
    delimiter: Annotated[Text, Option(help="comma, semicolon, tab, pipe, space or none.")] = None,
    decimal: Annotated[Text, Option(help="point or comma.")] = None,
    encoding: Annotated[Text, Option(help="Such as windows-1250.")] = None,
    sheet: Annotated[Text, Option(help="A sheet's name or number.")] = None,
    header: Annotated[bool | None, Option(help="Whether the first row names the columns.")] = None,
    dates: Annotated[Text, Option(help="dmy, mdy or ymd.")] = None,
) -> None:
    """Fit distributions, or arrival rates, to a file of observations."""
    reading: dict[str, Any] = {"delimiter": delimiter, "decimal": decimal, "encoding": encoding}
    reading |= {"sheet": sheet, "header": header, "dates": dates}
    # A field of the other kind of fit is passed on too, so that it is refused rather than ignored.
    request: dict[str, Any] = {"candidates": candidates and candidates.split(","), "resolution": resolution}
    request |= {"whole_numbers": whole_numbers, "resamples": resamples, "seed": seed}
    request |= {"time_zone": time_zone, "start": start, "end": end, "step": step, "period": period}
    if unit is not None and unit not in _SECONDS:
        raise InvalidInput(f"--unit must be one of {', '.join(_SECONDS)}.")
    if arrivals and censored:
        raise InvalidInput("Arrivals cannot be censored. Give --start and --end for the time observed.")
    with Progress() as progress:
        from variated.cli.recipes import columns_of
        from variated.local import Local

        table = columns_of(read_input(file), reading)
        chosen = _choose(table, column, censored, arrivals)
        progress.status = "Fitting."
        if arrivals:
            result = Local().fit_arrivals(**_event_times(chosen, unit, request))
        else:
            if chosen.kind == "duration":
                request["whole_numbers"] = whole_numbers or "measurements"
            result = Local().fit(**request, **_observations(table, chosen, censored, unit))
    if format == "json":
        return print_json(result | {"column": chosen.name, "notes": table.notes})
    for warning in result.get("warnings", ()):
        warn(warning)
    return _show_rates(chosen.name, result) if arrivals else _show_fits(chosen.name, result)


def _choose(table: "FileColumns", name: Text, censored: Text, arrivals: bool) -> "FileColumn":
    if name is not None:
        return table.named(name)
    marks = table.named(censored) if censored else None
    kinds = [("timestamp",), ("number", "duration")] if arrivals else [("number", "duration"), ("text",)]
    return table.only(*kinds, but=marks, remedy="Choose one with --column.")


def _scaled(column: "FileColumn", unit: Text) -> list[float]:
    if column.values is None:
        remedy = "Add --arrivals." if column.kind == "timestamp" else "Choose another with --column."
        raise InvalidInput(f"The column {column.name!r} holds {column.kind}s, not numbers. {remedy}")
    if unit is None:
        return column.values
    if column.kind != "duration":
        raise InvalidInput(f"--unit converts durations and timestamps, and {column.name!r} holds numbers.")
    say(f"The fit is in {unit}.")
    return [seconds / _SECONDS[unit] for seconds in column.values]


def _event_times(column: "FileColumn", unit: Text, request: dict[str, Any]) -> dict[str, Any]:
    if column.kind != "timestamp":
        # Numbers are taken to be in the unit already.
        return request | {"times": _scaled(column, unit if column.kind == "duration" else None), "unit": unit}
    window = {f"{end}_timestamp": request.pop(end) for end in ("start", "end")}
    return request | window | {"timestamps": column.texts, "unit": unit}


def _observations(table: "FileColumns", column: "FileColumn", censored: Text, unit: Text) -> dict[str, Any]:
    if column.kind == "text" and not censored:
        return {"labels": column.texts}
    data = _scaled(column, unit)
    if not censored:
        return {"data": data}
    marks = table.named(censored)
    truths: list[Any] = [_TRUTHS.get(text.lower(), text) for text in marks.texts or ()]
    by_row = dict(zip(marks.rows(), marks.values or truths, strict=True))
    if unmarked := sum(row not in by_row for row in column.rows()):
        raise InvalidInput(
            f"{marks.name!r} is empty beside {unmarked:,} of the values. Write 0 or 1 in each row."
        )
    return {"data": data, "censored": [by_row[row] for row in column.rows()]}


def _show_fits(name: str, result: dict[str, Any]) -> None:
    print_text(f"{result['count']:,} {result['kind']} in {name!r}. The best fits, by BIC:\n")
    rows = (
        [
            each["title"],
            *(_rounded(each.get(field), field) for field in _FIGURES),
            in_short(each["distribution"]),
        ]
        for each in result["fits"][:_SHOWN_FITS]
    )
    print_table(["Fit", *_FIGURES.values(), "Distribution"], rows)
    print_text("\nError is the largest gap in probability between the fit and the data.")
    if skipped := result.get("skipped"):
        print_text(f"Skipped: {', '.join(each['name'] for each in skipped)}. --format json says why.")
    print_text(f"\nRecommended, as an input of a study:\n\ndistribution = {_toml(result['recommended'])}")


def _rounded(value: float | None, field: str) -> float | None:
    return None if value is None else round(value, 1) if field == "bic" else float(f"{value:.4g}")


def _show_rates(name: str, result: dict[str, Any]) -> None:
    times, rates = result["arrivals"]["times"], result["arrivals"]["rates"]
    origin = f" from {result['origin']}" if "origin" in result else ""
    unit = f" Times are in {result['unit']}{origin}." if "unit" in result else ""
    print_text(f"{result['count']:,} arrivals in {name!r}.{unit}\n")
    rows = zip(times, times[1:], result["counts"], result["observed"], rates, strict=False)
    print_table(["From", "To", "Arrivals", "Observed", "Rate"], rows)
    print_text(f"\nAs an input of a study:\n\narrivals = {_toml(result['arrivals'])}")


def _toml(value: Any) -> str:
    if isinstance(value, dict):
        return "{ " + ", ".join(f"{key} = {_toml(each)}" for key, each in value.items()) + " }"
    if isinstance(value, list):
        return f"[{', '.join(map(_toml, value))}]"
    # TOML spells numbers, truths and strings as JSON does, but has no surrogate pairs.
    return json.dumps(value, ensure_ascii=False)
