"""The Celery worker: a thin shell that hands the ids from the broker to `taktline.runs`."""

import logging
import mmap
import threading
from typing import Any

from celery import signals

from taktline.logs import start_logging
from taktline.model import InputError
from taktline.runs.celery_queue import TASK, CeleryQueue
from taktline.runs.dispatch import Dispatcher
from taktline.runs.worker import Worker
from taktline.settings import Settings
from taktline.store.database import Database
from taktline.store.leases import Leases
from taktline.store.schema import open_database

log = logging.getLogger("taktline.worker")


class _Pool:
    """Made in the main process, and inherited by each process that Celery forks to execute runs."""

    def __init__(self, settings: Settings) -> None:
        self._settings = settings
        self._stopping = mmap.mmap(-1, 1)  # Shared memory without a lock, which a killed process could take with it.

    def start_process(self, **_: Any) -> None:
        database = Database(self._settings.database)
        leases = Leases(database, self._settings.lease_seconds)
        self._worker = Worker(database, leases, stopping=lambda: bool(self._stopping[0]))
        # Workers sweep too, so that accepted runs end even while the server is down.
        sweep = Dispatcher(database, leases, CeleryQueue(self._settings)).keep_sweeping
        threading.Thread(target=sweep, args=(threading.Event(),), name="sweeper", daemon=True).start()

    def execute(self, run_id: str) -> None:
        self._worker.execute(run_id)

    def stop(self, **_: Any) -> None:
        """Celery would wait for the runs to end, which can take hours; this has them handed back."""
        self._stopping[0] = 1


def work(settings: Settings, *, concurrency: int, short_only: bool) -> int:
    """Execute runs until Ctrl-C or SIGTERM, and return the exit code."""
    if settings.broker_url is None:
        raise InputError.at("TAKTLINE_BROKER_URL", "is not set; without a broker, `taktline serve` has its own workers")
    queue, pool = CeleryQueue(settings), _Pool(settings)
    database = open_database(settings.database)
    lanes = [queue.short_lane] if short_only else [queue.short_lane, queue.long_lane]

    @queue.app.task(name=TASK)
    def execute(run_id: str) -> None:
        pool.execute(run_id)

    signals.setup_logging.connect(lambda **_: start_logging(), weak=False)
    signals.worker_process_init.connect(pool.start_process)
    signals.worker_shutting_down.connect(pool.stop)
    signals.worker_ready.connect(lambda **_: log.info("Ready for the runs of %s", database.name), weak=False)
    celery_worker = queue.app.Worker(
        queues=lanes,
        concurrency=concurrency,
        pool_cls="prefork",
        quiet=True,
        without_gossip=True,
        without_mingle=True,
        without_heartbeat=True,
    )
    celery_worker.start()
    return celery_worker.exitcode or 0
