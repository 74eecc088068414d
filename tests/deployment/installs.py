"""The wheel, the source package and a git address, each installed outside the checkout and run read-only.

It builds the last commit three times and needs the package indexes, so it runs only when it is named:

    .venv/bin/pytest tests/deployment/installs.py
"""

import json
import os
import re
import shutil
import subprocess
import sys
from contextlib import contextmanager
from pathlib import Path

import pytest

from tests.processes import Process, Server

ROOT = Path(__file__).parents[2]
ENVIRONMENT = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}
# Root may write anywhere, unless it gives that up.
BOUND = ["setpriv", "--bounding-set=-dac_override", "--inh-caps=-dac_override"] if os.geteuid() == 0 else []


def call(*command, **options):
    return subprocess.run(command, check=True, env=ENVIRONMENT, stdout=subprocess.PIPE, text=True, **options).stdout


@pytest.fixture(scope="module")
def scratch(tmp_path_factory):
    """A clone, its two packages, and an environment. The three installs share that, and so their dependencies."""
    folder = tmp_path_factory.mktemp("installs")
    call("git", "clone", "--quiet", ROOT, folder / "clone")
    call(sys.executable, "-m", "build", "--no-isolation", "--outdir", folder / "dist", folder / "clone")
    call(sys.executable, "-m", "venv", folder / "venv")
    yield folder
    shutil.rmtree(folder)


@contextmanager
def read_only(folder):
    call("chmod", "-R", "a-w", folder)
    try:
        assert subprocess.run([*BOUND, "touch", folder / "probe"], capture_output=True).returncode != 0
        yield
    finally:
        call("chmod", "-R", "u+w", folder)


@pytest.mark.parametrize("source", ["*.whl", "*.tar.gz", "git"])
def test_an_install_serves_the_app_and_balances_a_line(scratch, tmp_path, source):
    pip, taktline = scratch / "venv/bin/pip", [*BOUND, scratch / "venv/bin/taktline"]
    package = f"git+{(scratch / 'clone').as_uri()}" if source == "git" else next((scratch / "dist").glob(source))
    call(pip, "uninstall", "--quiet", "--yes", "taktline")
    call(pip, "install", "--quiet", "--constraint", ROOT / "constraints.txt", package, cwd=tmp_path)

    environment = ENVIRONMENT | {"TAKTLINE_DATA_DIR": str(tmp_path), "TAKTLINE_WORKERS": "1"}
    with read_only(scratch / "venv"):
        process = Process([*taktline, "serve", "--port", "0"], tmp_path / "log", env=environment, cwd=tmp_path)
        try:
            server = Server(process)
            page = server.api.get(f"{server.url}/").raise_for_status().text
            for address in [*re.findall(r'"(/assets/[^"]+)"', page), "/docs", "/readyz"]:
                server.api.get(server.url + address).raise_for_status()
            assert '<script type="module"' in page
            [example] = server.api.get("/lines?search=carburetor").json()["items"]
            run = server.ended(server.api.post("/runs", json={"line_id": example["id"]}).json()["id"])
            (tmp_path / "line.json").write_text(server.api.get(f"/lines/{example['id']}/export?format=json").text)
        finally:
            assert process.stop() == 0
        solved = json.loads(call(*taktline, "solve", "line.json", "--json", cwd=tmp_path))
    assert run["result"]["metrics"]["operators"] == solved["metrics"]["operators"] == 7
    assert "Traceback" not in process.output
