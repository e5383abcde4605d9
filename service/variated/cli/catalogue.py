"""`variated list` and `variated describe`."""

from typing import Annotated, Any

from typer import Argument

from variated.cli.options import ReportFormat
from variated.cli.output import figure, in_short, print_json, print_table, print_text
from variated.cli.progress import Progress

_BOUNDS = {"minimum": ">=", "exclusive_minimum": ">", "maximum": "<=", "exclusive_maximum": "<"}


def list_distributions(format: ReportFormat = "table") -> None:
    """List the distributions and their parameters."""
    with Progress():
        from variated.distributions import listing

    if format == "json":
        return print_json({"distributions": listing()})
    rows = (
        (entry["name"], ", ".join(each["name"] for each in entry["parameters"]), ", ".join(entry["aliases"]))
        for entry in listing()
    )
    return print_table(["Distribution", "Parameters", "Also called"], rows)


def describe(
    words: Annotated[list[str], Argument(metavar="NAME [PARAMETER=VALUE]...")], format: ReportFormat = "table"
) -> None:
    """Show a distribution's parameters, or with values its moments.

    \b
    variated describe gamma
    variated describe gamma mean=22 sd=11 lower=3
    """
    with Progress():
        from variated.cli.recipes import fields_from_words
        from variated.distributions import listing
        from variated.fields import canonical_name, parse
        from variated.sampling import describe as describing

    fields = fields_from_words(words)
    if list(fields.get("distribution", ())) == ["name"] and len(fields) == 1:
        entries = {name: entry for entry in listing() for name in (entry["name"], *entry["aliases"])}
        entry = entries[canonical_name("distribution", str(fields["distribution"]["name"]), entries)]
        return print_json(entry) if format == "json" else _show_parameters(entry)
    description = describing.describe(parse(describing.Question, fields))
    return print_json(description) if format == "json" else _show_moments(description)


def _show_parameters(entry: dict[str, Any]) -> None:
    print_text(f"{entry['name']}: {entry['description']}\n")
    rows = (
        (
            each["name"],
            ", ".join(f"{sign} {each[bound]:g}" for bound, sign in _BOUNDS.items() if bound in each),
            figure(each.get("default")),
            each["description"],
        )
        for each in entry["parameters"]
    )
    print_table(["Parameter", "Range", "Default", "Meaning"], rows)
    if entry["alternatives"]:
        print_text("\nGive " + ", or ".join(" and ".join(group) for group in entry["alternatives"]) + ".")
    print_text(f"\nFor example: {in_short(entry['example'])}")


def _show_moments(description: dict[str, Any]) -> None:
    for stated in description["equivalents"]:
        print_text(in_short(stated))
    print_text()
    figures = [description.get(name, absent) for name, absent in (("mean", "none"), ("sd", "none"))]
    ends = [description.get(name, absent) for name, absent in (("min", "-inf"), ("max", "inf"))]
    print_table(["Mean", "SD", "Min", "Max"], [figures + ends])
    print_text("\nMethods: " + ", ".join(method["name"] for method in description["methods"]))
