"""Ending a run that takes too much memory, or that does not stop."""

import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager

import psutil

from taktline.model.fields import figure

LOOK_SECONDS = 0.2
GRACE_SECONDS = 900
"""Beyond twice its time limit. It covers a first compilation on a slow machine, which no limit counts."""


@contextmanager
def watched(megabytes: int, time_limit: float, abort: Callable[[str], None]) -> Iterator[None]:
    """Call `abort` with a reason, from another thread, if this process outgrows its memory or the block its time."""
    ended, process = threading.Event(), psutil.Process()

    def watch() -> None:
        # Counted and not read from a clock, which may go on while a laptop sleeps.
        for _ in range(round((2 * time_limit + GRACE_SECONDS) / LOOK_SECONDS)):
            if ended.wait(LOOK_SECONDS):
                return
            if process.memory_info().rss > megabytes * 2**20:
                abort(
                    f"It needed more than the {megabytes} MB of memory that this server allows a run. "
                    "Try fewer threads, or ask for a higher TAKTLINE_MAX_MEMORY_MB."
                )
                return
        abort(f"It went on far beyond its time limit of {figure(time_limit)} s, and was stopped.")

    thread = threading.Thread(target=watch, name="watchdog", daemon=True)
    thread.start()
    try:
        yield
    finally:
        ended.set()
        thread.join()
