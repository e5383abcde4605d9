"""`variated serve`."""

import argparse


def register(commands: "argparse._SubParsersAction[argparse.ArgumentParser]") -> None:
    parser = commands.add_parser(
        "serve",
        help="run the HTTP service",
        description="Run the HTTP service. Other settings are VARIATED_* environment variables.",
    )
    parser.add_argument("--host", help="address to listen on (default: VARIATED_HOST or 127.0.0.1)")
    parser.add_argument("--port", type=int, help="port to listen on (default: VARIATED_PORT or 8000)")
    parser.add_argument("--workers", type=int, help="server processes (default: VARIATED_WORKERS or 1)")
    parser.set_defaults(run=run)


def run(arguments: argparse.Namespace) -> None:
    from variated.server.launch import launch
    from variated.settings import load_settings

    given = {name: getattr(arguments, name) for name in ("host", "port", "workers")}
    launch(load_settings(**{name: value for name, value in given.items() if value is not None}))
