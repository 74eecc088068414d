"""The queue without a broker: worker processes that the server starts, feeds and stops."""

import contextlib
import json
import logging
import subprocess
import sys
import threading
import time
from types import TracebackType
from typing import Self

from sqlalchemy.exc import SQLAlchemyError

from taktline.settings import Settings
from taktline.store.leases import Leases

STOP_SECONDS = 5
"""How long workers get to hand back their runs before they are killed."""

log = logging.getLogger(__name__)


class WorkerProcess:
    """A process of `local_worker`. It reads its settings and then run ids, a line each, and answers each id."""

    def __init__(self, settings: Settings) -> None:
        self._process = subprocess.Popen(
            [sys.executable, "-P", "-m", "taktline.runs.local_worker"],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            bufsize=0,
            start_new_session=True,  # Ctrl-C goes to the server alone, which then stops its workers in order.
        )
        address = settings.database
        shared = {"database" if isinstance(address, str) else "file": str(address), "lease": settings.lease_seconds}
        self._tell(json.dumps(shared))

    def execute(self, run_id: str) -> bool:
        """Have a run executed. False if the process died."""
        assert self._process.stdout
        return self._tell(run_id) and bool(self._process.stdout.readline())

    def ask_to_stop(self) -> None:
        """Close the process's input. The system does the same if the server is killed, so no worker outlives it."""
        assert self._process.stdin
        self._process.stdin.close()

    def end(self, patience: float) -> None:
        """Wait for the process to exit, and kill it if it does not."""
        with contextlib.suppress(subprocess.TimeoutExpired):
            self._process.wait(patience)
        self._process.kill()
        with self._process:
            pass

    def _tell(self, text: str) -> bool:
        assert self._process.stdin
        try:
            self._process.stdin.write(f"{text}\n".encode())
        except (OSError, ValueError):
            return False
        return True


class LocalQueue:
    """Feeds runs to worker processes in the order of their arrival. Long runs always leave one worker free."""

    def __init__(self, settings: Settings, leases: Leases) -> None:
        self._settings, self._leases = settings, leases
        self._waiting: dict[str, bool] = {}
        self._room_for_long = max(1, settings.workers - 1)
        self._processes: list[WorkerProcess] = []
        self._closed = False
        self._change = threading.Condition()
        self._feeders = [
            threading.Thread(target=self._feed, args=(slot,), name=f"feeder-{slot}", daemon=True)
            for slot in range(settings.workers)
        ]

    def __enter__(self) -> Self:
        self._leases.mark_unsent()  # The messages of an earlier server ended with it.
        self._processes = [WorkerProcess(self._settings) for _ in self._feeders]
        for feeder in self._feeders:
            feeder.start()
        return self

    def __exit__(self, kind: type | None, error: BaseException | None, trace: TracebackType | None) -> None:
        with self._change:
            self._closed = True
            self._change.notify_all()
        for process in self._processes:
            process.ask_to_stop()
        deadline = time.monotonic() + STOP_SECONDS
        for process, feeder in zip(self._processes, self._feeders, strict=True):
            feeder.join(max(0, deadline - time.monotonic()))
            process.end(max(0, deadline - time.monotonic()))

    def send(self, run_id: str, *, short: bool) -> None:
        """Queue a run, unless it is waiting already."""
        with self._change:
            self._waiting[run_id] = short
            self._change.notify_all()

    def _feed(self, slot: int) -> None:
        while taken := self._take():
            run_id, short = taken
            if not self._processes[slot].execute(run_id):
                self._replace(slot, run_id)
            with self._change:
                self._room_for_long += not short
                self._change.notify_all()

    def _take(self) -> tuple[str, bool] | None:
        with self._change:
            while not self._closed:
                for run_id, short in self._waiting.items():
                    if short or self._room_for_long:
                        del self._waiting[run_id]
                        self._room_for_long -= not short
                        return run_id, short
                self._change.wait()
        return None

    def _replace(self, slot: int, run_id: str) -> None:
        with self._change:
            if self._closed:
                return
            log.warning("The worker of run %s died; starting another", run_id)
            self._processes[slot].end(patience=0)
            self._processes[slot] = WorkerProcess(self._settings)
        with contextlib.suppress(SQLAlchemyError):  # Then the lease lapses by itself.
            self._leases.revoke(run_id)
