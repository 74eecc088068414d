"""Upgrades keep the data, also when two servers start at once."""

import json
import subprocess
import sys
from contextlib import ExitStack, closing

from taktline.examples import EXAMPLES
from taktline.store.database import Database
from taktline.store.lines import LineStore
from taktline.store.schema import revision_of, revisions
from tests.store.filled import contents, fill_first_schema, holds_the_line_with_its_runs

SERVER = """
from taktline.api.service import open_service
from taktline.runs import celery_queue
from taktline.settings import Settings

while order := input("ready\\n"):
    with open_service(Settings.model_validate_json(order)):
        pass
"""


def test_servers_that_start_at_once_upgrade_a_filled_database_and_load_the_examples_once(tmp_path, postgres_url):
    with ExitStack() as stack:
        pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}
        servers = [stack.enter_context(subprocess.Popen([sys.executable, "-c", SERVER], **pipes)) for _ in range(2)]

        def tell_both(order):
            assert [server.stdout.readline() for server in servers] == ["ready\n"] * 2
            for server in servers:
                print(order, file=server.stdin, flush=True)

        urls = [f"sqlite:///{tmp_path}/old.db", postgres_url]
        before = [fill_first_schema(url, tmp_path / str(number)) for number, url in enumerate(urls)]
        no_workers = {"broker_url": f"redis+socket://{tmp_path}/absent", "data_dir": str(tmp_path / "new")}
        for url in [*urls, None]:
            tell_both(json.dumps({"database_url": url, **no_workers}))
        tell_both("")

    for url, old in zip(urls, before, strict=True):
        with closing(Database(url)) as database:
            assert holds_the_line_with_its_runs(database)
            with database.engine.connect() as connection:
                assert revision_of(connection) == revisions()[-1]
            new = contents(database)
        for table, rows in old.items():
            kept = [{name: row[name] for name in was} for row, was in zip(new[table], rows, strict=True)]
            assert [row | {"sent_at": None} for row in kept] == [row | {"sent_at": None} for row in rows]
    with closing(Database(tmp_path / "new" / "taktline.db")) as database:
        assert LineStore(database).find().total == len(EXAMPLES)
