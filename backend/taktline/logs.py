"""The log of servers and workers."""

import logging


def start_logging() -> None:
    """Log to standard error: Taktline's own events, and the warnings of its libraries."""
    logging.basicConfig(format="%(asctime)s %(levelname)s %(message)s", datefmt="%Y-%m-%d %H:%M:%S")
    logging.getLogger("taktline").setLevel(logging.INFO)
