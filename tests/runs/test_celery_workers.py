"""`taktline serve` and `taktline worker` on a Postgres and a Redis of their own, through one fault after another.

A worker takes seconds to start, so all faults meet the same processes, while a two-hour run goes on.
"""

import signal
from collections import Counter
from contextlib import ExitStack

import psycopg
import pytest
import redis

from taktline.runs.celery_queue import CeleryQueue
from taktline.settings import Settings
from tests.lines import door
from tests.processes import ENDLESS, eventually, free_port, is_searching, serving, still_alive, taktline
from tests.services import own_postgres, private_redis, redis_url

PASSWORD = "hush-7f3a"
LEASE = 4


class Plant:
    def __init__(self, folder, stack):
        self.folder, self.stack, self.redis_port = folder, stack, free_port()
        self.postgres = stack.enter_context(own_postgres(PASSWORD))
        self.broker_url = redis_url(self.redis_port, PASSWORD)
        self.settings = {"database_url": self.postgres.url, "broker_url": self.broker_url, "lease_seconds": LEASE}
        self.broker = stack.enter_context(ExitStack())
        self.processes = []

    def start_server(self):
        self.server = self.stack.enter_context(serving(self.folder, **self.settings))
        self.api = self.server.api
        self.processes.append(self.server.process)

    def start_worker(self, **settings):
        self.processes.append(worker := taktline(self.folder, "worker", **self.settings, **settings))
        self.stack.callback(worker.stop)
        return worker

    def start_broker(self):
        self.broker.enter_context(private_redis(self.folder, self.redis_port, PASSWORD))

    def run(self, run_id):
        return self.api.get(f"/runs/{run_id}").raise_for_status().json()

    def probe(self, path):
        return self.api.get(self.server.url + path)

    def balances(self, run_id):
        result = self.server.ended(run_id)["result"]
        return (result["status"], result["metrics"]["operators"]) == ("optimal", 2)

    def logged(self, words, run_id):
        events = [event for process in self.processes for event in process.events]
        return any(words in event["message"] and event.get("run_id") == run_id for event in events)


@pytest.fixture
def plant(tmp_path):
    with ExitStack() as stack:
        yield Plant(tmp_path, stack)


def test_every_accepted_run_ends_once_and_no_edit_is_lost_whatever_fails(plant, hard_line):
    plant.start_server()
    assert plant.server.process.children() == []
    first_worker = the_broker_is_down_and_then_flushed(plant)
    a_run_keeps_killing_its_worker(plant, hard_line)
    a_message_comes_twice(plant)
    endless = plant.server.submit(hard_line, **ENDLESS)
    plant.server.run_when(endless, is_searching)
    the_server_is_killed_while_a_short_run_overtakes(plant)
    the_database_crashes(plant, endless)
    second_worker = a_frozen_worker_loses_its_run(plant, endless)
    a_worker_is_killed(plant, endless, second_worker)
    the_last_worker_is_stopped(plant, endless, first_worker)
    runs_outgrow_their_memory(plant, hard_line)

    ends = Counter(e["run_id"] for one in plant.processes for e in one.events if e.get("state") == "done")
    assert set(ends.values()) == {1}
    states = Counter(run["state"] for run in plant.api.get("/runs").json()["items"])
    assert states == {"done": 6, "cancelled": 1, "failed": 3}
    assert not any(PASSWORD in process.output for process in plant.processes)
    assert "Traceback" not in plant.server.process.output


def the_broker_is_down_and_then_flushed(plant):
    run_id = plant.server.submit(door())
    assert plant.probe("/readyz").json() == {"status": "degraded", "broker_up": False, "workers": 0}
    plant.start_broker()
    with redis.Redis.from_url(plant.broker_url) as broker:
        eventually(lambda: broker.llen("taktline.short"), "the message")
        broker.flushall()
    worker = plant.start_worker()
    assert plant.balances(run_id)
    assert plant.probe("/readyz").json() == {"status": "ok", "broker_up": True, "workers": 1}

    plant.broker.close()
    run_id = plant.server.submit(door())
    plant.start_broker()
    assert plant.balances(run_id)
    return worker


def a_run_keeps_killing_its_worker(plant, line):
    """Only the process that executes it dies, as when the system is out of memory, and Celery starts another."""
    run_id = plant.server.submit(line, **ENDLESS)
    for attempt in (1, 2, 3):
        plant.server.run_when(run_id, lambda run, attempt=attempt: run["attempts"] == attempt)
        plant.server.worker_of(run_id).kill()

    assert "lost 3 times" in plant.server.ended(run_id)["error"]


def a_message_comes_twice(plant):
    run_id = plant.server.submit(door())
    for _ in range(2):
        CeleryQueue(Settings(broker_url=plant.broker_url)).send(run_id, "short")
    ended = plant.server.ended(run_id)
    assert plant.balances(plant.server.submit(door()))  # Its message comes after the duplicates.
    assert plant.run(run_id) == ended


def the_server_is_killed_while_a_short_run_overtakes(plant):
    line_id = plant.api.post("/lines", json=door()).json()["id"]
    submission = {"json": {"line_id": line_id}, "headers": {"Idempotency-Key": "order 7"}}
    run_id = plant.api.post("/runs", **submission).json()["id"]
    plant.api.patch(f"/lines/{line_id}", json={"revision": 1, "takt": 99}).raise_for_status()
    plant.server.process.stop(signal.SIGKILL)
    eventually(lambda: plant.logged("is done", run_id), "the short run to end without a server")
    plant.start_server()
    assert plant.api.post("/runs", **submission).json()["id"] == run_id
    assert plant.api.get(f"/lines/{line_id}").json()["takt"] == 99


def the_database_crashes(plant, endless):
    line_id = plant.api.post("/lines", json=door()).json()["id"]
    run_id = plant.api.post("/runs", json={"line_id": line_id}).json()["id"]
    plant.api.patch(f"/lines/{line_id}", json={"revision": 1, "takt": 77}).raise_for_status()
    plant.postgres.stop(signal.SIGQUIT)
    assert [plant.probe(path).status_code for path in ("/healthz", "/readyz", "/api/v1/lines")] == [200, 503, 503]
    assert "taktline_database_up 0.0" in plant.probe("/metrics").text
    eventually(lambda: plant.logged("cannot renew", endless), "the worker to miss the database")
    plant.postgres.start()
    assert plant.api.get(f"/lines/{line_id}").json()["takt"] == 77
    assert plant.balances(run_id)
    seconds = plant.run(endless)["best"]["seconds"]
    plant.server.run_when(endless, lambda run: run["best"]["seconds"] > seconds)


def a_frozen_worker_loses_its_run(plant, endless):
    forgive_lost_workers(plant)
    frozen = plant.server.worker_of(endless)
    frozen.suspend()
    try:
        worker = plant.start_worker()
        plant.server.run_when(endless, lambda run: run["attempts"] > 1 and is_searching(run))
        successor = plant.server.worker_of(endless)
    finally:
        frozen.resume()
    eventually(lambda: plant.logged("taken away", endless), "the thawed worker to give up")
    assert plant.server.worker_of(endless) == successor != frozen
    return worker


def a_worker_is_killed(plant, endless, worker):
    forgive_lost_workers(plant)
    before, processes = plant.run(endless)["best"], worker.children()
    worker.stop(signal.SIGKILL)
    eventually(lambda: not still_alive(processes), "the killed worker's processes to end", patience=60)
    spent = plant.run(endless)["best"]["seconds"]
    after = plant.server.run_when(endless, lambda run: run["attempts"] > 1 and run["best"]["seconds"] > spent)["best"]
    assert after["metrics"]["operators"] <= before["metrics"]["operators"]
    assert after["trace"][: len(before["trace"])] == before["trace"]


def the_last_worker_is_stopped(plant, endless, worker):
    attempts, processes = plant.run(endless)["attempts"], worker.children()
    for process in processes:  # As a service manager does.
        process.terminate()
    assert worker.stop(signal.SIGTERM) == 0
    eventually(lambda: not still_alive(processes), "the worker's processes to end", patience=60)
    run = plant.run(endless)
    assert (run["state"], run["attempts"]) == ("queued", attempts - 1)
    eventually(lambda: plant.api.get("/workers").json()["total"] == 0, "the workers to be missed", patience=60)
    assert plant.api.post(f"/runs/{endless}/cancel").json()["result"] == run["best"]


def runs_outgrow_their_memory(plant, line):
    plant.start_worker(max_memory_mb=64)  # Less than the solver takes to load.

    for run_id in [plant.server.submit(line, **ENDLESS) for _ in range(2)]:  # The second needs a new process.
        run = plant.server.ended(run_id)
        assert (run["state"], run["attempts"]) == ("failed", 1)
        assert "more than the 64 MB" in run["error"]


def forgive_lost_workers(plant):
    """The story loses more workers than one run may."""
    with psycopg.connect(plant.postgres.url) as connection:
        connection.execute("UPDATE runs SET attempts = 1 WHERE state = 'running'")
