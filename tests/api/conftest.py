import pytest
from fastapi.testclient import TestClient

from taktline.api.app import create_app
from taktline.api.service import Service
from taktline.settings import Settings
from tests.lines import door
from tests.queues import Mailbox


@pytest.fixture
def service(database):
    """A service without workers: its runs stay queued until a test moves them on."""
    return Service(Settings(max_body_mb=1), database, Mailbox())


@pytest.fixture
def api(service):
    """A client for the routes under /api/v1, on each kind of database in turn."""
    with TestClient(create_app(service), base_url="http://localhost/api/v1") as client:
        yield client


@pytest.fixture
def line_id(api):
    """A stored line of three tasks and two variants."""
    return api.post("/lines", json=door()).json()["id"]
