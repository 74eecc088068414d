"""Postgres and Redis servers of the tests' own, so that no test touches a developer's data."""

import os
import secrets
import shutil
import signal
import subprocess
import tempfile
from contextlib import contextmanager
from pathlib import Path

import psycopg
from sqlalchemy import make_url

from tests.groups import unavailable
from tests.processes import Process, free_port


@contextmanager
def private_postgres():
    """The URL of a new server. Debian keeps its programs off the PATH."""
    initdb = shutil.which("initdb") or max(Path("/usr/lib/postgresql").glob("*/bin/initdb"), default=None)
    if initdb is None:
        unavailable("Postgres", "install its server, or set TAKTLINE_TEST_POSTGRES_URL")
    with tempfile.TemporaryDirectory(prefix="taktline-postgres-") as folder:
        options = {"cwd": folder}
        if hasattr(os, "geteuid") and os.geteuid() == 0:  # Postgres refuses to run as root.
            shutil.chown(folder, "nobody")
            options["user"] = "nobody"
        setup = ["-D", "data", "-U", "taktline", "-A", "trust", "-E", "UTF8", "--no-locale", "--no-sync"]
        subprocess.run([initdb, *setup], check=True, stdout=subprocess.DEVNULL, **options)
        port = free_port()
        command = [Path(initdb).with_name("postgres"), "-D", "data", "-F", "-k", "", "-h", "127.0.0.1", "-p", str(port)]
        # Not UTC, so that a time which loses its zone on the way is noticed.
        server = Process([*command, "-c", "timezone=Asia/Tokyo"], Path(folder) / "log", **options)
        try:
            server.wait_for("ready to accept connections")
            yield f"postgresql://taktline@127.0.0.1:{port}/postgres"
        finally:
            server.stop(signal.SIGINT)


@contextmanager
def new_database(server_url):
    """The URL of an empty database on a Postgres server."""
    name = f"taktline_test_{secrets.token_hex(6)}"
    with psycopg.connect(server_url, autocommit=True) as connection:
        connection.execute(f"CREATE DATABASE {name}")
        try:
            yield make_url(server_url).set(database=name).render_as_string(hide_password=False)
        finally:
            connection.execute(f"DROP DATABASE {name} WITH (FORCE)")


@contextmanager
def private_redis(folder, port):
    """The URL of a new server, which keeps nothing when it stops."""
    if shutil.which("redis-server") is None:
        unavailable("Redis", "install redis-server")
    command = ["redis-server", "--bind", "127.0.0.1", "--port", str(port), "--save", ""]
    server = Process(command, folder / "redis.log", cwd=folder)
    try:
        server.wait_for("Ready to accept connections")
        yield f"redis://127.0.0.1:{port}/0"
    finally:
        server.stop()
