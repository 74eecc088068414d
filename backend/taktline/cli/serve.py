"""`taktline serve`."""

from typing import TYPE_CHECKING, Annotated

import typer

if TYPE_CHECKING:
    from taktline.api.service import Service


def serve(
    host: Annotated[
        str, typer.Option(help="The address to listen on. Beyond loopback, it takes an administrator.")
    ] = "127.0.0.1",
    port: Annotated[int, typer.Option(min=0, max=65535, help="0 takes any free port.")] = 8000,
) -> None:
    """Serve the browser app and the REST API.

    With no settings it keeps its data in SQLite and starts its own workers. TAKTLINE_DATA_DIR moves the data,
    TAKTLINE_DATABASE_URL names a Postgres database, and TAKTLINE_BROKER_URL hands runs to `taktline worker`.
    """
    # Imported here, so that the other commands start without the web stack.
    from taktline.api import server
    from taktline.logs import start_logging
    from taktline.settings import read_settings

    settings = read_settings()
    start_logging(settings)
    server.serve(settings, host, port, _announce)


def _announce(url: str, service: "Service") -> None:
    settings = service.settings
    workers = "on the broker, started by `taktline worker`" if settings.broker_url else f"{settings.workers} local"
    typer.echo(f"Taktline is at {url} (Ctrl-C stops it)\n  data: {service.database.name}\n  workers: {workers}")
