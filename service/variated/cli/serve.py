"""`variated serve`."""

from typing import Annotated

from typer import Option


def serve(
    host: Annotated[str | None, Option(help="Address to listen on: VARIATED_HOST or 127.0.0.1.")] = None,
    port: Annotated[int | None, Option(help="Port to listen on: VARIATED_PORT or 8000.")] = None,
    workers: Annotated[int | None, Option(help="Server processes: VARIATED_WORKERS or 1.")] = None,
    uds: Annotated[str | None, Option(metavar="PATH", help="A Unix socket to listen on instead.")] = None,
    root_path: Annotated[str | None, Option(metavar="PREFIX", help="The prefix that a proxy strips.")] = None,
) -> None:
    """Run the HTTP service.

    Other settings are VARIATED_* environment variables.
    """
    from variated.server.launch import launch
    from variated.settings import load_settings

    given = {"host": host, "port": port, "workers": workers, "uds": uds, "root_path": root_path}
    launch(load_settings(**{name: value for name, value in given.items() if value is not None}))
