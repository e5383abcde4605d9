"""`variated draw`, which needs no server and writes the bytes that a server would send."""

import argparse
import sys
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

from variated.cli.output import add_output_option, output_to
from variated.cli.progress import Progress
from variated.errors import InvalidInput
from variated.formats.media import ALL_FORMATS, BIN, NPY, TXT

if TYPE_CHECKING:
    from variated.kernels.arrays import Floats
    from variated.sampling import Batch

_FORMATS = {format.suffix[1:] or "json": format for format in ALL_FORMATS}
_USAGE = """%(prog)s DISTRIBUTION [NAME=VALUE ...] [options]
       %(prog)s --recipe FILE [options]"""
_DESCRIPTION = """Write variates, without a server. NAME is a parameter of the distribution or a field of the
recipe, such as seed, stream_name or method. --NAME VALUE means the same."""
_EXAMPLES = """examples:
  variated draw exponential mean=2 count=3 seed=42
  variated draw discrete values=1,2,5 weights=3,2,1 -n 1e6 -o demand.csv
  variated draw normal --sd 2 --lower -1 --seed 7 --antithetic --format json"""


def register(commands: "argparse._SubParsersAction[argparse.ArgumentParser]") -> None:
    # With no option prefix it passes on every word, since any parameter's name can be an option.
    parser = commands.add_parser(
        "draw", help="write variates, without a server", add_help=False, prefix_chars="\0"
    )
    parser.add_argument("words", nargs="*")
    parser.set_defaults(run=run)


def run(arguments: argparse.Namespace) -> None:
    parser = _parser()
    options, words = parser.parse_known_args(arguments.words)
    words += [f"count={count}" for count in options.count]
    if bool(words) == bool(options.recipe):
        parser.error("give a distribution with its parameters, or else --recipe alone")
    format = _FORMATS.get(options.format or Path(options.output).suffix[1:].lower(), TXT)
    on_screen = options.output == "-" and sys.stdout.isatty()
    if on_screen and format in (BIN, NPY):
        raise InvalidInput("Binary output would garble the terminal. Add -o FILE, or redirect it.")
    with output_to(options.output) as file, Progress(shown=not options.quiet) as progress:
        if sys.stderr.isatty():
            progress.status = "Loading the numerical kernels. The first run compiles them."
        from variated.cli.recipes import recipe_from_file, recipe_from_words
        from variated.formats.encoding import batch_pieces, rendered
        from variated.sampling import plan
        from variated.settings import load_settings

        limits = load_settings().limits
        progress.status = ""
        recipe = recipe_from_words(words, limits) if words else recipe_from_file(options.recipe, limits)
        progress.status = "Setting up, and finding where the draw ends."
        batch = plan(recipe, limits)
        if recipe.seed is None and recipe.state is None and not options.quiet:
            progress.say(f"variated: add seed={batch.seed} to get these values again.")
        for warning in batch.warnings:
            progress.say(f"variated: warning: {warning}")
        if on_screen:
            progress.stop()
        for piece in batch_pieces(format, _counted(batch, progress)):
            file.write(rendered(piece))


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        "variated draw",
        _USAGE,
        _DESCRIPTION,
        _EXAMPLES,
        formatter_class=argparse.RawDescriptionHelpFormatter,
        allow_abbrev=False,
    )
    parser.add_argument("-n", "--count", action="append", default=[], help="how many values (default: 1)")
    parser.add_argument(
        "-f", "--format", type=str.lower, choices=_FORMATS, help="default: the suffix of FILE, or txt"
    )
    add_output_option(parser)
    parser.add_argument(
        "--recipe", metavar="FILE", help="a recipe as JSON, or a reply that holds one; - for standard input"
    )
    parser.add_argument("-q", "--quiet", action="store_true", help="report neither progress nor the seed")
    return parser


def _counted(batch: "Batch", progress: Progress) -> "Batch":
    def blocks() -> Iterator["Floats"]:
        return progress.counting(batch.blocks(), batch.count)

    return replace(batch, blocks=blocks)
