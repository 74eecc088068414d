"""What is served beside the routes: the browser app, the API's documentation and the health check."""

import json
import re
import subprocess
import sys

import pytest
from fastapi.testclient import TestClient

from taktline.api.app import create_app
from taktline.api.service import Service
from taktline.settings import Settings
from taktline.store.database import Database
from tests.api.accounts import on_sqlite
from tests.queues import Mailbox


@pytest.fixture
def site(tmp_path, monkeypatch):
    """Makes a client of a server whose database cannot be reached, with a small built app."""
    (tmp_path / "app" / "assets").mkdir(parents=True)
    (tmp_path / "app" / "index.html").write_text("<title>App</title>")
    (tmp_path / "app" / "assets" / "main-1a2b.js").write_text("let x = 1;\n" * 200)
    monkeypatch.setattr("taktline.api.app.BUILT", tmp_path / "app")

    def client(loopback=True, **settings):
        service = Service(Settings(**settings), Database(tmp_path / "missing" / "data.db"), Mailbox())
        return TestClient(create_app(service, loopback=loopback), base_url="http://localhost")

    return client


def test_every_view_of_the_app_leads_to_its_page_which_is_never_cached_blindly(site):
    client = site()
    for url in ("/", "/%00", "/" + "x" * 5000, "/lines/12/balance?run=3"):
        page = client.get(url)
        assert (page.text, page.headers["cache-control"]) == ("<title>App</title>", "no-cache")
    assert client.get("/", headers={"if-none-match": page.headers["etag"]}).status_code == 304


@on_sqlite
def test_assets_are_compressed_and_cached_for_good_and_a_missing_one_is_not_the_page(site, api):
    client = site()
    script = client.get("/assets/main-1a2b.js")
    assert script.headers["content-encoding"] == "gzip"
    assert "immutable" in script.headers["cache-control"]
    for url in ("/assets/main-old.js", "/robots.txt"):
        assert client.get(url).json()["status"] == 404
    assert api.get("http://localhost/api/v2/lines").json()["status"] == 404


def test_the_documentation_page_loads_only_from_this_server(site):
    client = site()
    links = re.findall(r"""(?:src=|href=|url: )["']([^"']+)""", client.get("/docs").text)
    assert len(links) >= 3
    assert all(link.startswith("/") and client.get(link).status_code == 200 for link in links)


def test_readiness_follows_the_database_and_liveness_does_not(site, api):
    assert api.get("http://localhost/readyz").json() == {"status": "degraded", "broker_up": True, "workers": 0}
    assert site().get("/readyz").json()["status"] == 503
    assert site().get("/healthz").json() == {"status": "ok"}


def test_a_server_for_a_network_answers_to_any_name_unless_some_are_listed(site):
    def status(client, host):
        return client.get("/", headers={"host": host}).status_code

    assert status(site(loopback=False), "plant.example") == 200
    listed = site(loopback=False, allowed_hosts="Plant.example, other.example")
    assert [status(listed, host) for host in ("plant.example:80", "localhost", "third.example")] == [200, 200, 400]


def test_the_openapi_file_is_printed_without_a_database(tmp_path, monkeypatch):
    monkeypatch.setenv("TAKTLINE_DATA_DIR", str(tmp_path / "data"))
    description = json.loads(subprocess.check_output([sys.executable, "-m", "taktline.api.openapi"]))
    names = [operation["operationId"] for path in description["paths"].values() for operation in path.values()]
    assert len(set(names)) == len(names)
    assert {"createLine", "submitRun", "getRunLoads"} <= set(names)
    assert not (tmp_path / "data").exists()
