"""Real servers and workers, as processes that a test starts and stops."""

import json
import os
import re
import signal
import socket
import subprocess
import sys
import time
from contextlib import contextmanager, suppress

import httpx2
import psutil

PATIENCE = 600
"""Seconds. Long enough for the kernels to compile on a slow, busy machine; no passing test waits it out."""
ENDLESS = {"time_limit": 7200, "threads": 1}


def eventually(probe, what, patience=PATIENCE):
    """Ask until the answer is true, and return it."""
    deadline = time.monotonic() + patience
    while not (answer := probe()):
        assert time.monotonic() < deadline, f"gave up waiting for {what}"
        time.sleep(0.1)
    return answer


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return probe.getsockname()[1]


def has_balance(run):
    return run["best"] and run["best"]["balance"]


def is_searching(run):
    return run["phase"] in ("searching", "improving") and has_balance(run)


def still_alive(processes):
    """Those that run. One that has ended stays a zombie where nothing reaps orphans, as in some containers."""
    alive = []
    for process in processes:
        with suppress(psutil.NoSuchProcess):
            alive += [process] if process.is_running() and process.status() != psutil.STATUS_ZOMBIE else []
    return alive


class Process:
    """A program whose output goes to a log file."""

    def __init__(self, command, log, **options):
        self._log = log
        with log.open("wb") as output:
            self.popen = subprocess.Popen(command, stdin=subprocess.DEVNULL, stdout=output, stderr=output, **options)

    @property
    def output(self):
        return self._log.read_text(errors="replace")

    @property
    def events(self):
        """The entries of its log."""
        return [json.loads(line) for line in self.output.split("\n")[:-1] if line.startswith("{")]

    def children(self):
        return psutil.Process(self.popen.pid).children(recursive=True)

    def wait_for(self, pattern):
        """The first match of a pattern in the output, once there is one."""

        def match():
            alive = self.popen.poll() is None
            found = re.search(pattern, self.output)
            assert found or alive, f"the process ended:\n{self.output}"
            return found

        return eventually(match, f'"{pattern}" in {self._log}', patience=120)

    def stop(self, how=signal.SIGTERM):
        """Signal the process, and return its exit code."""
        self.popen.send_signal(how)
        try:
            return self.popen.wait(30)
        finally:
            self.popen.kill()


def taktline(folder, *arguments, **settings):
    """Start a command with its data in a folder. A setting `workers=1` becomes TAKTLINE_WORKERS=1."""
    settings = {"data_dir": folder, "workers": 1, **settings}
    environment = os.environ | {f"TAKTLINE_{name.upper()}": str(value) for name, value in settings.items()}
    log = folder / f"{arguments[0]}-{time.monotonic_ns()}.log"
    return Process([sys.executable, "-m", "taktline", *arguments], log, env=environment)


class Server:
    """A running `taktline serve`: its `process`, its `url`, and `api`, a client for the routes under /api/v1."""

    def __init__(self, process):
        self.process = process
        self.url = process.wait_for(r"Taktline is at (\S+) ")[1]
        self.api = httpx2.Client(base_url=f"{self.url}/api/v1", timeout=60, trust_env=False)

    def submit(self, document, **request):
        """Store a line, submit a run on it, and return the run's id."""
        line_id = self.api.post("/lines", json=document).raise_for_status().json()["id"]
        return self.api.post("/runs", json={"line_id": line_id, **request}).raise_for_status().json()["id"]

    def run_when(self, run_id, holds):
        """A run, once something holds for it. It must not end without that."""

        def probe():
            run = self.api.get(f"/runs/{run_id}").raise_for_status().json()
            assert holds(run) or not run["finished_at"], f"the run ended: {run}\n{self.process.output}"
            return holds(run) and run

        return eventually(probe, f"run {run_id}")

    def worker_of(self, run_id):
        """The process that executes a run, once there is one."""

        def holder():
            workers = self.api.get("/workers").raise_for_status().json()["items"]
            return next((psutil.Process(one["pid"]) for one in workers if one["run_id"] == run_id), None)

        return eventually(holder, f"a worker for run {run_id}")

    def ended(self, run_id):
        return self.run_when(run_id, lambda run: run["finished_at"])


@contextmanager
def serving(folder, port=0, **settings):
    """A server on the data in a folder. To restart one, call this again with the same folder and port."""
    process = taktline(folder, "serve", "--port", str(port), **settings)
    try:
        server = Server(process)
        with server.api:
            yield server
    finally:
        process.stop()
