"""The log of servers and workers."""

import logging


def start_logging() -> None:
    """Log to standard error: Taktline's own events, and the warnings of its libraries."""
    logging.basicConfig(format="%(asctime)s %(levelname)s %(message)s", datefmt="%Y-%m-%d %H:%M:%S")
    logging.getLogger("taktline").setLevel(logging.INFO)


def first_line(error: BaseException) -> str:
    """An error's gist. A database error goes on to quote its statement, with users' data in it."""
    return str(error).strip().partition("\n")[0]
