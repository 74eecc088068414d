"""`taktline serve` with no settings, as real processes."""

import json
import signal

import psutil
import pytest

from taktline.examples import EXAMPLES
from tests.lines import balance, document, door
from tests.processes import ENDLESS, eventually, has_balance, serving, still_alive


def test_a_run_is_streamed_to_its_result(live_server):
    run_id = live_server.submit(door())
    with live_server.api.stream("GET", f"/runs/{run_id}/events") as stream:
        events = [json.loads(line.removeprefix("data: ")) for line in stream.iter_lines() if line.startswith("data: ")]
    result = events[-1]["result"]
    assert (events[-1]["state"], result["status"], result["metrics"]["operators"]) == ("done", "optimal", 2)
    assert events[-1] == live_server.api.get(f"/runs/{run_id}").json()


def test_a_line_that_cannot_be_balanced_is_done_with_its_reason(live_server):
    run = live_server.ended(live_server.submit(document([("long", 70)], takt=60)))
    assert (run["state"], run["result"]["status"]) == ("done", "infeasible")
    assert "long" in run["result"]["reason"]


def test_a_short_run_overtakes_long_ones_and_a_cancelled_run_keeps_its_best(live_server, hard_line):
    first, second = (live_server.submit(hard_line, **ENDLESS) for _ in range(2))
    try:
        live_server.run_when(first, has_balance)
        assert live_server.ended(live_server.submit(door()))["state"] == "done"
        assert [live_server.api.get(f"/runs/{run}").json()["state"] for run in (first, second)] == ["running", "queued"]
    finally:
        for run in (second, first):
            live_server.api.post(f"/runs/{run}/cancel")
    assert [live_server.ended(run)["state"] for run in (first, second)] == ["cancelled", "cancelled"]
    assert live_server.api.get(f"/runs/{first}/evaluation").json()["violations"] == []


def test_a_run_survives_its_worker_and_its_server_however_they_end(tmp_path, hard_line):
    with serving(tmp_path) as server:
        run_id = server.submit(hard_line, **ENDLESS)
        first = server.run_when(run_id, has_balance)
        [worker] = server.process.children()
        worker.kill()
        server.run_when(run_id, lambda run: run["attempts"] == 2 and run["phase"] in ("searching", "improving"))
        assert server.ended(server.submit(door()))["state"] == "done"  # Although the only worker is taken.
        workers = server.process.children()
        with server.api.stream("GET", f"/runs/{run_id}/events"):
            assert server.process.stop(signal.SIGINT) == 0
        assert not still_alive(workers)
        assert "Traceback" not in server.process.output

    with serving(tmp_path) as server:
        server.run_when(run_id, lambda run: run["phase"] in ("searching", "improving"))
        workers = server.process.children()
        server.process.stop(signal.SIGKILL)
        eventually(lambda: not still_alive(workers), "the workers to end", patience=60)

    with serving(tmp_path) as server:
        server.run_when(run_id, lambda run: run["state"] == "running")
        server.api.post(f"/runs/{run_id}/cancel")
        last = server.ended(run_id)
        assert (last["state"], last["attempts"]) == ("cancelled", 2)
        assert last["result"]["metrics"]["operators"] <= first["best"]["metrics"]["operators"]
        assert server.api.get("/lines").json()["total"] == len(EXAMPLES) + 2
        workers = server.process.children()
        assert server.process.stop(signal.SIGTERM) == 0
        assert not still_alive(workers)


def test_a_run_that_keeps_killing_its_worker_fails_and_the_next_is_served(tmp_path, hard_line):
    with serving(tmp_path) as server:
        run_id = server.submit(hard_line, **ENDLESS)
        for attempt in (1, 2, 3):
            server.run_when(run_id, lambda run, attempt=attempt: run["attempts"] == attempt)
            server.worker_of(run_id).kill()
        assert "lost 3 times" in server.ended(run_id)["error"]
        assert server.ended(server.submit(door()))["state"] == "done"
        losses = [event["state"] for event in server.process.events if "lost its worker" in event["message"]]
        assert losses == ["queued", "queued", "failed"]


def test_a_run_that_outgrows_its_memory_fails_with_the_reason_and_its_worker_is_replaced(tmp_path, hard_line):
    with serving(tmp_path, max_memory_mb=64) as server:  # Less than the solver takes to load.
        for run_id in [server.submit(hard_line, **ENDLESS) for _ in range(2)]:
            run = server.ended(run_id)
            assert (run["state"], run["attempts"]) == ("failed", 1)
            assert "more than the 64 MB" in run["error"]


def test_a_run_that_waits_for_the_kernels_says_so_and_can_be_cancelled_and_a_simulation_does_not_wait(tmp_path):
    with serving(tmp_path, cache_dir=tmp_path / "cold") as server:
        run_id = server.submit(door())
        server.run_when(run_id, lambda run: run["phase"] == "compiling")
        server.api.post(f"/runs/{run_id}/cancel")
        run = server.ended(run_id)
        assert run["state"] == "cancelled"

        asked = {"balance": balance(60, ["10", "20"], ["30"]).model_dump(), "replications": 2}
        path = (
            server.api.post(f"/lines/{run['line_id']}/simulations", json=asked).raise_for_status().headers["Location"]
        )

        def simulated():
            simulation = server.api.get(server.url + path).json()
            assert not simulation["compiling"]
            return simulation["state"] == "done"

        eventually(simulated, "the simulation")


@pytest.mark.skipif(not psutil.LINUX, reason="lists the libraries that a process has loaded")
def test_only_workers_load_numba(live_server):
    run_id = live_server.ended(live_server.submit(door()))["id"]
    for route in ("/methods", f"/runs/{run_id}/loads"):
        live_server.api.get(route).raise_for_status()

    def has_numba(process):
        return any("numba" in region.path for region in process.memory_maps())

    assert any(map(has_numba, live_server.process.children()))
    assert not has_numba(psutil.Process(live_server.process.popen.pid))
