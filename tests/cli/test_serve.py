"""`taktline serve` and `taktline worker` say why they cannot start."""

import socket

import pytest
from typer.testing import CliRunner

from taktline.cli.app import app


@pytest.fixture
def refusal(tmp_path):
    def invoke(*arguments, **settings):
        environment = {f"TAKTLINE_{name.upper()}": value for name, value in settings.items()}
        result = CliRunner().invoke(app, arguments, env={"TAKTLINE_DATA_DIR": str(tmp_path), **environment})
        assert result.exit_code == 2
        return result.stderr

    return invoke


def test_a_port_in_use_is_named_before_any_data_is_made(refusal, tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = str(taken.getsockname()[1])
        assert f"127.0.0.1:{port}" in refusal("serve", "--port", port)
    assert list(tmp_path.iterdir()) == []


def test_faulty_settings_are_named_all_at_once(refusal):
    message = refusal("serve", workers="many", lease_seconds="0")
    assert "TAKTLINE_WORKERS" in message
    assert "TAKTLINE_LEASE_SECONDS" in message


def test_listening_beyond_loopback_takes_an_administrator(refusal, tmp_path):
    viewer = ["user", "add", "foreman", "--role", "viewer", "--password-stdin"]
    for _ in range(2):  # Without any account, and then with only a viewer's.
        assert "taktline user add" in refusal("serve", "--host", "0.0.0.0", "--port", "0")
        CliRunner().invoke(app, viewer, "a long password", {"TAKTLINE_DATA_DIR": str(tmp_path)})


def test_a_worker_needs_a_redis_broker(refusal):
    assert "TAKTLINE_BROKER_URL: is not set" in refusal("worker")
    assert "Redis" in refusal("worker", broker_url="nonsense")
