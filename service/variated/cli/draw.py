"""`variated draw`, which needs no server."""

import argparse

from variated.cli.output import add_output_option, output_to


def register(commands: "argparse._SubParsersAction[argparse.ArgumentParser]") -> None:
    parser = commands.add_parser("draw", help="write variates, without a server")
    parser.add_argument("distribution")
    parser.add_argument("fields", nargs="*", metavar="NAME=VALUE")
    add_output_option(parser)
    parser.set_defaults(run=run)


def run(arguments: argparse.Namespace) -> None:
    from variated.api import spelling
    from variated.api.queries import decode_query
    from variated.fields import parse
    from variated.sampling import Recipe, plan
    from variated.settings import load_settings

    limits = load_settings().limits
    query = "&".join([f"distribution={arguments.distribution}", *arguments.fields])
    batch = plan(parse(Recipe, decode_query(query.encode(), Recipe), limits), limits)
    with output_to(arguments.output) as file:
        for piece in spelling.lines(batch.blocks(), batch.integer):
            file.write(piece)
