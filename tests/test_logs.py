"""The log is JSON, and holds no password even where a library quotes one."""

import json
import logging

from taktline.logs import start_logging
from taktline.settings import Settings


def test_an_entry_names_its_run_and_hides_passwords(capsys, monkeypatch):
    monkeypatch.setattr(logging.root, "handlers", [])
    monkeypatch.setenv("PGPASSWORD", "hush3")
    start_logging(Settings(database_url="postgresql://me:hush%401@db/x", broker_url="redis://queue/0?password=hush2"))
    try:
        raise OSError("hush@1 hush2 hush3 were refused")
    except OSError:
        logging.getLogger("library").exception("At %s\nfailed", "amqp://you:hush4@there", extra={"run_id": "r1"})
    logging.captureWarnings(False)
    [line] = capsys.readouterr().err.splitlines()
    entry = json.loads(line)
    assert (entry["level"], entry["run_id"], entry["message"]) == ("error", "r1", "At amqp://you:***@there\nfailed")
    assert entry["exception"].endswith("OSError: *** *** *** were refused")
    assert "hush" not in line
