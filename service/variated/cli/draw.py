"""`variated draw`, which needs no server and writes the bytes that a server would send."""

from typing import TYPE_CHECKING, Annotated

from typer import Argument, BadParameter, Option

from variated.cli import options
from variated.cli.output import output_to, say, warn
from variated.cli.progress import Progress
from variated.cli.writing import chosen_dialect, chosen_format, is_terminal, write_values
from variated.formats.media import CSV

if TYPE_CHECKING:
    from variated.limits import Limits
    from variated.sampling import Address, Batch
    from variated.sampling.table import Trace

Texts = list[str] | None


def draw(
    words: Annotated[Texts, Argument(metavar="[DISTRIBUTION] [NAME=VALUE]...")] = None,
    count: Annotated[Texts, Option("-n", "--count", help="How many values: 1 by default.")] = None,
    format: options.ValuesFormat = None,
    output: options.Output = "-",
    recipe: Annotated[
        str | None, Option(metavar="FILE", help="Any recipe as JSON, or a response that holds one.")
    ] = None,
    read: Annotated[
        Texts, Option(metavar="FIELD=VALUE", help="How to read an @FILE, such as decimal=comma.")
    ] = None,
    delimiter: options.Delimiter = None,
    decimal: options.Decimal = None,
    bom: options.Bom = False,
    quiet: options.Quiet = False,
) -> None:
    """Write variates, without a server.

    NAME is a parameter of the distribution or a field of the recipe, such as seed, stream_name or method.
    --NAME VALUE means the same. After --recipe, they override its fields.

    \b
    variated draw exponential mean=2 count=3 seed=42
    variated draw discrete values=1,2,5 weights=3,2,1 -n 1e6 -o demand.csv
    variated draw empirical data=@times.xlsx:minutes -n 100
    variated draw --recipe trace.json substream=4 -o run4.xlsx
    """
    words = [*(words or ()), *(f"count={each}" for each in count or ())]
    if not words and not recipe:
        raise BadParameter("give a distribution with its parameters, or --recipe")
    chosen = chosen_format(format, output) or (CSV if delimiter or decimal or bom else None)
    reading = dict(each.partition("=")[::2] for each in read or ())
    with output_to(output) as file, Progress(shown=not quiet) as progress:
        from variated.cli.recipes import recipe_from_file, recipe_from_words
        from variated.settings import load_settings

        limits, dialect = load_settings().limits, chosen_dialect(chosen, delimiter, decimal, bom, output)
        progress.status = ""
        if recipe:
            parsed = recipe_from_file(recipe, words, reading, limits)
        else:
            parsed = recipe_from_words(words, reading, limits)
        progress.status = "Setting up, and finding where the draw ends."
        values = _planned(parsed, limits)
        if parsed.seed is None and parsed.state is None and not quiet:
            say(f"add seed={values.seed} to get these values again.")
        for warning in values.warnings:
            warn(warning)
        if is_terminal(output):
            progress.stop()
        write_values(file, values, chosen, dialect, progress)


def _planned(recipe: "Address", limits: "Limits") -> "Batch | Trace":
    from variated.sampling import Recipe, plan
    from variated.sampling.arrivals import ArrivalsRecipe, plan_arrivals
    from variated.sampling.traces import TraceRecipe, plan_trace
    from variated.sampling.vectors import VectorRecipe, plan_vectors

    match recipe:
        case ArrivalsRecipe():
            return plan_arrivals(recipe, limits)
        case TraceRecipe():
            return plan_trace(recipe, limits)
        case VectorRecipe():
            return plan_vectors(recipe, limits)
    assert isinstance(recipe, Recipe)
    return plan(recipe, limits)
