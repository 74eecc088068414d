"""`taktline serve` and `taktline worker` on Postgres and Redis, as the compose file starts them."""

import signal
from contextlib import ExitStack

from tests.lines import door
from tests.processes import eventually, free_port, has_balance, serving, still_alive, taktline
from tests.services import private_redis


def test_runs_end_once_through_a_missing_broker_a_killed_worker_and_a_stopped_one(tmp_path, postgres_url, hard_line):
    port = free_port()
    settings = {"database_url": postgres_url, "broker_url": f"redis://127.0.0.1:{port}/0", "lease_seconds": 5}
    with ExitStack() as stack:

        def start_worker():
            worker = taktline(tmp_path, "worker", **settings)
            stack.callback(worker.stop)
            return worker

        server = stack.enter_context(serving(tmp_path, **settings))
        assert server.process.children() == []
        accepted_without_broker = server.submit(door())
        stack.enter_context(private_redis(tmp_path, port))
        doomed = start_worker()
        result = server.ended(accepted_without_broker)["result"]
        assert (result["status"], result["metrics"]["operators"]) == ("optimal", 2)

        run_id = server.submit(hard_line, time_limit=7200, threads=1)
        first = server.run_when(run_id, has_balance)
        for process in doomed.children():
            process.kill()
        doomed.stop(signal.SIGKILL)
        successor = start_worker()
        server.run_when(run_id, lambda run: run["attempts"] > first["attempts"] and run["phase"] == "searching")

        processes = successor.children()
        assert successor.stop(signal.SIGTERM) == 0
        eventually(lambda: not still_alive(processes), "the worker's processes to end", patience=60)
        assert server.api.get(f"/runs/{run_id}").json()["state"] == "queued"
        result = server.api.post(f"/runs/{run_id}/cancel").json()["result"]
        assert result["metrics"]["operators"] <= first["best"]["metrics"]["operators"]
        assert "Traceback" not in server.process.output + successor.output
