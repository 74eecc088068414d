"""Getting runs to workers: when they are submitted, and again when a message or a worker was lost."""

import logging
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Protocol

from sqlalchemy.exc import SQLAlchemyError

from taktline.model import Request
from taktline.solver.registry import check_request
from taktline.store.leases import Leases
from taktline.store.records import Run, StoredLine
from taktline.store.runs import RunStore

SHORT_RUN_SECONDS = 20
SWEEP_SECONDS = 1

log = logging.getLogger(__name__)


class QueueDownError(Exception):
    """A message could not be sent."""


class Queue(Protocol):
    """Carries a run's id to some worker. It may lose a message, or deliver one twice."""

    def send(self, run_id: str, *, short: bool) -> None:
        """Send a message, or raise `QueueDownError`. Short runs have a lane of their own."""


class Dispatcher:
    """Accepts runs and sees to it that each reaches a worker. Any number of them may share a database."""

    def __init__(self, runs: RunStore, leases: Leases, queue: Queue) -> None:
        self._runs, self._leases, self._queue = runs, leases, queue

    def submit(self, stored: StoredLine, request: Request) -> Run:
        """Check, store and send a run. Once stored it is accepted, even if the queue is down."""
        check_request(stored.line, request)
        run = self._runs.create(stored, request)
        self._send([(run.id, request)])
        return run

    def sweep(self) -> None:
        """Send again the runs whose lease lapsed or whose message may be lost."""
        self._send(self._leases.due())

    @contextmanager
    def sweeping(self) -> Iterator[None]:
        """Sweep in the background."""
        stopped = threading.Event()
        thread = threading.Thread(target=self.keep_sweeping, args=(stopped,), name="sweeper", daemon=True)
        thread.start()
        try:
            yield
        finally:
            stopped.set()
            thread.join(timeout=5)

    def keep_sweeping(self, stopped: threading.Event) -> None:
        """Sweep until told to stop, through any outage of the database."""
        while not stopped.is_set():
            try:
                self.sweep()
            except SQLAlchemyError as error:
                log.warning("Cannot look for lost runs: %s", str(error).splitlines()[0])
            stopped.wait(SWEEP_SECONDS)

    def _send(self, runs: list[tuple[str, Request]]) -> None:
        for index, (run_id, request) in enumerate(runs):
            try:
                self._queue.send(run_id, short=request.time_limit <= SHORT_RUN_SECONDS)
            except QueueDownError as error:
                log.warning("Run %s waits, because the broker cannot be reached: %s", run_id, error)
                self._leases.mark_unsent([unsent for unsent, _ in runs[index:]])
                return
