"""The compose file's own commands, settings and health checks, as plain processes.

Only the addresses differ: the services' names become loopback, on free ports.
"""

import os
import re
import subprocess
import sys
from contextlib import ExitStack
from pathlib import Path

import yaml

from tests.lines import door
from tests.processes import Process, Server, eventually, free_port
from tests.services import own_postgres, private_redis

ROOT = Path(__file__).parents[2]
SERVICES = yaml.safe_load((ROOT / "docker-compose.yml").read_text())["services"]
PASSWORD = "p@ss/word #1"
PROGRAMS = {"taktline": [sys.executable, "-m", "taktline"], "python": [sys.executable]}


def test_the_file_has_no_password_checks_every_service_and_can_scale_its_workers():
    assert SERVICES["postgres"]["environment"]["POSTGRES_PASSWORD"].startswith("${POSTGRES_PASSWORD:?")
    assert all(service["healthcheck"]["test"][0] == "CMD" for service in SERVICES.values())
    assert [name for name, service in SERVICES.items() if {"ports", "container_name"} & service.keys()] == ["api"]
    assert SERVICES["postgres"]["volumes"] == ["database:/var/lib/postgresql/data"]
    assert re.findall(r"^USER (.*)", (ROOT / "Dockerfile").read_text(), re.MULTILINE) == ["10001"]


def test_the_documented_start_gives_a_healthy_plant_with_two_workers(tmp_path):
    with ExitStack() as stack:
        postgres, redis_port, port = stack.enter_context(own_postgres(PASSWORD)), free_port(), free_port()
        stack.enter_context(private_redis(tmp_path, redis_port))
        addresses = {
            "@postgres/taktline": f"@127.0.0.1:{postgres.port}/postgres",
            "redis:6379": f"127.0.0.1:{redis_port}",
            "8000": str(port),
        }

        def local(text):
            text = re.sub(r"\$\{\w+:-(.*)}", r"\1", re.sub(r"\$\{POSTGRES_PASSWORD:.*}", PASSWORD, text))
            return re.sub("|".join(addresses), lambda match: addresses[match[0]], text)

        def in_container(name, program, *arguments):
            settings = {variable: local(value) for variable, value in SERVICES[name]["environment"].items()}
            environment = os.environ | settings | {"TAKTLINE_DATA_DIR": str(tmp_path)}
            return [*PROGRAMS[program], *map(local, arguments)], {"env": environment}

        def run(name, *command, text=""):
            command, options = in_container(name, *command)
            return subprocess.run(command, input=text, capture_output=True, text=True, timeout=120, **options)

        def start(name, replica=1):
            arguments = [argument.replace("0.0.0.0", "127.0.0.1") for argument in SERVICES[name]["command"]]
            command, options = in_container(name, "taktline", *arguments)
            stack.callback((process := Process(command, tmp_path / f"{name}-{replica}.log", **options)).stop)
            return process

        def healthy(name):
            return run(name, *SERVICES[name]["healthcheck"]["test"][1:]).returncode == 0

        adding = ("user", "add", "admin", "--role", "administrator", "--password-stdin")
        run("api", "taktline", *adding, text="a long test password").check_returncode()
        assert (healthy("api"), healthy("worker")) == (False, False)
        processes = [start("api"), start("worker"), start("worker", 2)]
        server = Server(processes[0])
        stack.enter_context(server.api)
        assert server.api.get("/lines").status_code == 401
        session = server.api.post("/session", json={"name": "admin", "password": "a long test password"})
        server.api.headers["X-CSRF-Token"] = session.raise_for_status().json()["csrf_token"]
        eventually(lambda: server.api.get("/workers").json()["total"] == 2, "both workers")
        assert (healthy("api"), healthy("worker")) == (True, True)
        assert server.ended(server.submit(door()))["result"]["status"] == "optimal"
        assert not any(PASSWORD in process.output for process in processes)
