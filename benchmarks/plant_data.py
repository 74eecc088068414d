"""Years of a plant's data in seconds: a few real lines and runs, copied within Postgres."""

from typing import Any

from sqlalchemy import ColumnElement, Connection, Table, func, insert, literal_column, select, text, true

from taktline.store.database import Database
from taktline.store.tables import Base, LineRow, RunRow

RUNS_PER_LINE = 10


def fill(database: Database, model_runs: list[str], lines: int) -> tuple[list[str], list[str]]:
    """Copy these runs and their lines until there are as many more lines. Gives the ids of all lines and runs."""
    tables = Base.metadata.tables
    with database.engine.connect().execution_options(isolation_level="AUTOCOMMIT") as connection:
        for index, run_id in enumerate(model_runs):
            line_id = connection.scalar(select(RunRow.line_id).where(RunRow.id == run_id))
            copies = len(range(index, lines, len(model_runs)))
            for name in ("lines", "tasks", "variants", "demand", "snapshots"):
                key = "id" if name == "lines" else "line_id"
                _copy(connection, tables[name], tables[name].c[key] == line_id, copies, {key: 1})
            ids = {"id": 1, "line_id": RUNS_PER_LINE}
            _copy(connection, tables["runs"], RunRow.id == run_id, copies * RUNS_PER_LINE, ids)
        connection.execute(text("VACUUM ANALYZE"))  # As Postgres would have done by itself over the years.
        return list(connection.scalars(select(LineRow.id))), list(connection.scalars(select(RunRow.id)))


def _copy(connection: Connection, table: Table, which: ColumnElement[bool], count: int, ids: dict[str, int]) -> None:
    """`ids` are the columns that get a new id, each with the number of copies that share one."""
    numbers = func.generate_series(0, count - 1).table_valued("number").render_derived()
    values: dict[str, Any] = dict(table.c.items())
    for name, sharing in ids.items():
        values[name] = func.left(func.md5(func.concat(table.c[name], numbers.c.number // sharing)), 16)
    for name in values.keys() & {"created_at", "updated_at"}:
        values[name] = table.c[name] - numbers.c.number * literal_column("interval '1 hour'")
    copies = select(*values.values()).select_from(table.join(numbers, true())).where(which)
    connection.execute(insert(table).from_select(list(values), copies))
