"""The store keeps a line exactly, on both databases."""

from concurrent.futures import ThreadPoolExecutor
from datetime import UTC, datetime, timedelta

import pytest
from alembic.autogenerate import compare_metadata
from alembic.migration import MigrationContext
from sqlalchemy import Engine, event, text

from taktline.model import InputError, Line, Task, parse
from taktline.model.parsing import changed
from taktline.store.errors import StaleRevisionError
from taktline.store.lines import LineStore
from taktline.store.schema import open_database
from taktline.store.tables import Base
from tests.lines import door

EVERY_FIELD = door(
    name="Tür 🚗 '; --",
    time_unit="tmu",
    available_time=1e12,
    operators=4,
    capacity="average",
    max_overload=1.1,
    layout="sided",
    sides=["R", "L", "top"],
    max_operators=2,
    zone_capacity=2,
    stations=[{"name": "Lift", "provides": ["hoist"], "max_operators": 1}, {}],
    max_stations=9,
    limits={"space": 4, "ergo": 0.000001},
    variants=[{"id": "z", "demand": 0.1 + 0.2, "options": ["b", "a"]}, {"id": "007", "demand": 0}],
    setups={"between": "zones", "forward": [["b", "a", 1.5]], "backward": [["a", "b", 0]]},
    rules=[{"type": "distance", "tasks": ["9", "1"], "min": 0, "max": 2, "empty": True}],
    current_balance={"takt": 5, "stations": [{"steps": [{"task": "9", "operator": 2}]}, {}]},
) | {
    "tasks": [
        {"id": "9", "time": {"z": 99999999.999999, "007": 0}, "machine_time": {"007": 2}, "time_sd": 0},
        {"id": "01", "time": {}, "when": "a and not b", "side": "top", "zone": "a", "stations": [3, 1]},
        {"id": "1", "name": "1.0", "time": 0, "after": ["9", "01"], "requires": ["hoist"], "skill": 2},
        {"id": "x", "time": 1 / 3, "equipment": ["b", "a"], "loads": {"z": 1, "a": 2}, "value": "waste"},
        {"id": "y", "time": 1, "reject_rate": 0.5},
    ]
}


def test_a_line_is_read_back_with_every_field_in_its_order_and_form(database):
    line = parse(Line, EVERY_FIELD)
    stored = LineStore(database).create(line)
    assert LineStore(database).get(stored.id).line.model_dump_json() == line.model_dump_json()


def test_edits_that_rewrite_only_some_rows_leave_the_line_exact(database):
    store = LineStore(database)
    first = store.create(parse(Line, door()))
    a, b, c = first.line.tasks
    extra = Task(id="0", time=1)
    for tasks in ([a, c, b], [extra, a, b, c], [extra, a], [a, b, c]):
        before = store.get(first.id)
        kept = {task.id: task for task in before.line.tasks}
        store.replace(before, changed(before.line, tasks=[kept.get(task.id, task) for task in tasks]))
        assert store.get(first.id).line.tasks == tasks


def test_of_several_writes_on_one_revision_exactly_one_wins(database):
    store = LineStore(database)
    before = store.create(parse(Line, door()))

    def write(takt):
        try:
            return store.replace(before, changed(before.line, takt=takt))
        except StaleRevisionError:
            return None

    with ThreadPoolExecutor(6) as pool:
        [winner] = filter(None, pool.map(write, range(61, 67)))
    assert store.get(before.id) == winner


def test_times_are_in_utc(database):
    store = LineStore(database)
    store.create(parse(Line, door()))
    created = store.find().items[0].created_at
    assert created.utcoffset() == timedelta(0)
    assert abs(datetime.now(UTC) - created) < timedelta(minutes=20)


def test_the_migrations_give_the_tables_of_the_code(database):
    with database.engine.connect() as connection:
        assert compare_metadata(MigrationContext.configure(connection), Base.metadata) == []


def test_a_database_from_a_newer_version_is_refused(database, database_url):
    with database.writing() as session:
        session.execute(text("UPDATE alembic_version SET version_num = 'future'"))
    with pytest.raises(InputError, match="newer Taktline"):
        open_database(database_url)


def test_a_database_that_cannot_be_opened_is_named_without_its_password(tmp_path):
    (tmp_path / "notes.db").write_text("These are not tables. " * 20)
    for address, cause in [
        (tmp_path / "notes.db", "not a database"),
        (tmp_path / "notes.db" / "below.db", "cannot be opened"),
        (f"postgresql://user:secret@/plant?host={tmp_path}", "cannot be opened"),
        ("mysql://user:secret@/plant", "must be like"),
    ]:
        with pytest.raises(InputError, match=cause) as refused:
            open_database(address)
        assert "secret" not in str(refused.value)


def test_a_line_that_is_written_while_it_is_read_comes_whole(database):
    writer, reader = LineStore(database), LineStore(database)
    first = writer.create(parse(Line, door()))
    second = changed(first.line, name="Renamed", tasks=first.line.tasks[:2])
    pending = [second]

    def write_between_the_queries(_connection, _cursor, statement, *_):
        if "FROM variants" in statement and pending:
            writer.replace(first, pending.pop())

    event.listen(Engine, "before_cursor_execute", write_between_the_queries)
    try:
        read = reader.get(first.id)
    finally:
        event.remove(Engine, "before_cursor_execute", write_between_the_queries)

    # SQLite's reader stays with the state that it began in.
    assert not pending
    assert (read.revision, read.line) == ((1, first.line) if database.file else (2, second))
