"""Any table's rows as JSON values, and back."""

from base64 import b64decode, b64encode
from collections.abc import Callable, Iterable, Iterator
from datetime import datetime
from typing import Any, NamedTuple

import sqlalchemy as sa
from sqlalchemy import Column, Connection, MetaData, Table
from sqlalchemy.types import NullType, TypeEngine

from taktline.store.tables import Base, Moment

_BATCH_ROWS = 1000
_BATCH_CHARACTERS = 2**23
"""A row can hold megabytes."""


class _Form(NamedTuple):
    """How a column's values are passed to the database, and how they are turned into JSON values and back."""

    type: TypeEngine[Any]
    pack: Callable[[Any], Any] = lambda value: value
    unpack: Callable[[Any], Any] = lambda value: value


def stored_tables(connection: Connection) -> list[Table]:
    """Taktline's tables as the database has them, each after those that it refers to. Others' tables are left out."""
    found = MetaData()
    found.reflect(connection, only=lambda name, _: name in Base.metadata.tables)
    return found.sorted_tables


def read_rows(connection: Connection, table: Table) -> Iterator[list[Any]]:
    """The rows, in the order of their keys."""
    forms = [_form(column) for column in table.columns]
    values = [
        sa.cast(column, sa.Text) if isinstance(column.type, sa.JSON) else sa.type_coerce(column, form.type)
        for column, form in zip(table.columns, forms, strict=True)
    ]
    for row in connection.execute(sa.select(*values).order_by(*table.primary_key).execution_options(yield_per=100)):
        yield [None if value is None else form.pack(value) for form, value in zip(forms, row, strict=True)]


def write_rows(connection: Connection, table: Table, columns: list[str], rows: Iterable[list[Any]]) -> int:
    """Insert rows that `read_rows` gave, and count them."""
    forms = {name: _form(table.columns[name]) for name in columns}
    insertion = sa.table(table.name, *(sa.column(name, form.type) for name, form in forms.items())).insert()
    count = 0
    for batch in _batches(rows):
        values = [
            {name: None if v is None else forms[name].unpack(v) for name, v in zip(columns, row, strict=True)}
            for row in batch
        ]
        connection.execute(insertion, values)
        count += len(batch)
    return count


def _batches(rows: Iterable[list[Any]]) -> Iterator[list[list[Any]]]:
    batch, characters = [], 0
    for row in rows:
        batch.append(row)
        characters += sum(len(value) for value in row if isinstance(value, str))
        if len(batch) == _BATCH_ROWS or characters > _BATCH_CHARACTERS:
            yield batch
            batch, characters = [], 0
    if batch:
        yield batch


def _form(column: Column[Any]) -> _Form:
    match column.type:
        case sa.JSON():  # As its text, which keeps a JSON null apart from a missing value.
            return _Form(NullType())
        case sa.DateTime():
            return _Form(Moment(), datetime.isoformat, datetime.fromisoformat)
        case sa.LargeBinary():
            return _Form(column.type, lambda data: b64encode(data).decode(), b64decode)
    return _Form(column.type)
