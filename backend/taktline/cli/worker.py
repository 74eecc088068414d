"""`taktline worker`."""

from typing import Annotated

import typer


def worker(
    concurrency: Annotated[int, typer.Option(min=1, max=256, help="How many runs to execute at once.")] = 1,
    short_only: Annotated[
        bool, typer.Option("--short-only", help="Leave long runs to other workers, so that short ones never wait.")
    ] = False,
) -> None:
    """Execute runs from the broker. Needs the server's TAKTLINE_DATABASE_URL and TAKTLINE_BROKER_URL."""
    # Imported here, so that the other commands start without Celery.
    from taktline.settings import read_settings
    from taktline_worker import work

    raise typer.Exit(work(read_settings(), concurrency=concurrency, short_only=short_only))
