"""Getting runs to workers: when they are submitted, and again when a message or a worker was lost."""

import logging
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any, Protocol

from sqlalchemy.exc import SQLAlchemyError

from taktline.analysis.parts import Analysis, Ask
from taktline.logs import first_line
from taktline.model import Request
from taktline.solver.registry import check_request
from taktline.store.analyses import AnalysisStore
from taktline.store.database import Database
from taktline.store.leases import Leases
from taktline.store.records import Run, StoredLine
from taktline.store.runs import RunStore

SHORT_RUN_SECONDS = 20
SWEEP_SECONDS = 1
WARNING_PAUSE_SECONDS = 60

log = logging.getLogger(__name__)


class QueueDownError(Exception):
    """A message could not be sent."""


class Queue(Protocol):
    """Carries a run's id to some worker. It may lose a message, or deliver one twice."""

    def send(self, run_id: str, *, short: bool) -> None:
        """Send a message, or raise `QueueDownError`. Short runs have a lane of their own."""


class Dispatcher:
    """Accepts runs and sees to it that each reaches a worker. Any number of them may share a database."""

    def __init__(self, database: Database, leases: Leases, queue: Queue) -> None:
        self._runs, self._analyses = RunStore(database), AnalysisStore(database)
        self._leases, self._queue = leases, queue
        self._quiet_until = 0.0

    def submit(self, stored: StoredLine, request: Request, by: str | None = None) -> Run:
        """Check, store and send a run. Once stored it is accepted, even if the queue is down."""
        check_request(stored.line, request)
        run = self._runs.create(stored, request, by)
        self._send([(run.id, request)])
        return run

    def submit_analysis(
        self, stored: StoredLine, analysis: Analysis[Ask, Any, Any], request: Ask, by: str | None = None
    ) -> str:
        """The same for the parts of an analysis. Gives its id."""
        limits, document = analysis.plan(stored.line, request), request.model_dump(mode="json", by_alias=True)
        analysis_id, runs = self._analyses.create(stored, analysis.kind, document, limits, by)
        self._send(runs)
        return analysis_id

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
                self._warn(f"Cannot look for lost runs: {first_line(error)}")
            stopped.wait(SWEEP_SECONDS)

    def _send(self, runs: list[tuple[str, Request]]) -> None:
        for index, (run_id, request) in enumerate(runs):
            try:
                self._queue.send(run_id, short=request.time_limit <= SHORT_RUN_SECONDS)
            except QueueDownError as error:
                self._warn(f"Run {run_id} waits, because the broker cannot be reached: {error}")
                self._leases.mark_unsent([unsent for unsent, _ in runs[index:]])
                return

    def _warn(self, message: str) -> None:
        """An outage is met at every sweep, and would fill the log."""
        if time.monotonic() >= self._quiet_until:
            self._quiet_until = time.monotonic() + WARNING_PAUSE_SECONDS
            log.warning(message)
