"""All data as one file that is the same for SQLite and Postgres.

It is a ZIP archive of a manifest and, for each table, a JSON array a row. The tables are read from the database itself,
so a backup can be taken before an upgrade, and an old one is restored at its own revision and then migrated.
"""

import json
import zlib
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from datetime import UTC, datetime
from typing import IO, Literal
from zipfile import ZIP_DEFLATED, BadZipFile, ZipFile

from pydantic import BaseModel
from sqlalchemy import Connection, Table, select, text
from sqlalchemy.exc import DataError, IntegrityError

from taktline.model import InputError, Line
from taktline.model.faults import listed
from taktline.store.backup.rows import read_rows, stored_tables, write_rows
from taktline.store.database import Database
from taktline.store.line_rows import fingerprint
from taktline.store.schema import changing_schema, refusing, revision_of, revisions, upgrade
from taktline.store.tables import DemandRow, LineRow, TaskRow, VariantRow, WorkerRow

_MANIFEST = "manifest.json"
_LINE_TABLES = {row.__tablename__ for row in (LineRow, TaskRow, VariantRow, DemandRow)}


class Contents(BaseModel):
    """What a backup holds of one table."""

    columns: list[str]
    rows: int


class Manifest(BaseModel):
    """What a backup holds. `revision` is that of the schema."""

    format: Literal["taktline-backup/1"]
    revision: str
    created_at: datetime
    tables: dict[str, Contents]


def write_backup(database: Database, file: IO[bytes]) -> Manifest:
    """Save the data as they are at one moment. Servers and workers may go on, and the database is not changed."""
    if database.file and not database.file.is_file():
        raise InputError.at(f"database {database.name}", "does not exist")
    with refusing(database, "cannot be backed up"), database.reading() as session:
        connection = session.connection()
        if (revision := revision_of(connection)) not in revisions():
            cause = "holds no data of Taktline" if revision is None else "is from a newer Taktline"
            raise InputError.at(f"database {database.name}", cause)
        manifest = Manifest(format="taktline-backup/1", revision=revision, created_at=datetime.now(UTC), tables={})
        with ZipFile(file, "w", ZIP_DEFLATED) as archive:
            for table in _lasting(stored_tables(connection)):
                contents = manifest.tables[table.name] = Contents(columns=table.columns.keys(), rows=0)
                with archive.open(f"{table.name}.jsonl", "w", force_zip64=True) as member:
                    for row in read_rows(connection, table):
                        member.write(json.dumps(row).encode() + b"\n")
                        contents.rows += 1
            archive.writestr(_MANIFEST, manifest.model_dump_json(indent=2))
    return manifest


def restore_backup(database: Database, file: IO[bytes], name: str, examples: Collection[Line] = ()) -> Manifest:
    """Fill an empty database, wholly or not at all. `examples` that nobody has touched count as nothing."""
    with _unpacking(name):
        archive = ZipFile(file)
        manifest = Manifest.model_validate_json(archive.read(_MANIFEST))
    if manifest.revision not in revisions():
        raise InputError.at(name, f"is from a newer Taktline (schema {manifest.revision[:40]}); upgrade this one first")
    with refusing(database, "cannot be restored"), changing_schema(database) as connection:
        upgrade(connection)
        _clear(connection, database.name, examples)
        upgrade(connection, manifest.revision)
        tables = _lasting(stored_tables(connection))
        with _unpacking(name):
            if unknown := manifest.tables.keys() - {table.name for table in tables}:
                raise ValueError(f"its schema has no table {listed(sorted(unknown))}")
            for table in tables:
                contents = manifest.tables[table.name]
                with archive.open(f"{table.name}.jsonl") as member:
                    count = write_rows(connection, table, contents.columns, map(json.loads, member))
                if count != contents.rows:
                    raise ValueError(f"{table.name} has {count} rows instead of {contents.rows}")
            if database.file and connection.execute(text("PRAGMA foreign_key_check")).first():
                raise ValueError("a row refers to one that is missing")
        upgrade(connection)
    return manifest


def _lasting(tables: list[Table]) -> list[Table]:
    return [table for table in tables if table.name != WorkerRow.__tablename__]


def _clear(connection: Connection, name: str, examples: Collection[Line]) -> None:
    """Drop the schema, unless that would lose something."""
    tables = stored_tables(connection)
    if connection.dialect.name != "sqlite":  # A running server must not write between the look and the drop.
        quoted = map(connection.dialect.identifier_preparer.format_table, tables)
        connection.execute(text(f"LOCK TABLE {', '.join(quoted)}"))
    filled = {table.name for table in _lasting(tables) if connection.scalar(select(1).select_from(table).limit(1))}
    untouched = {(line.name, fingerprint(line), 1, None) for line in examples}
    lines = connection.execute(select(LineRow.name, LineRow.fingerprint, LineRow.revision, LineRow.deleted_at))
    if untouched.issuperset(map(tuple, lines.all())):
        filled -= _LINE_TABLES
    if filled:
        remedy = "restore into a new database or data folder"
        raise InputError.at(f"database {name}", f"is not empty, but holds {listed(sorted(filled))}; {remedy}")
    for table in reversed(tables):
        table.drop(connection)
    connection.execute(text("DROP TABLE alembic_version"))


@contextmanager
def _unpacking(name: str) -> Iterator[None]:
    """The archive's checksums find damage; the other errors are those of a file that is something else."""
    try:
        yield
    except (IntegrityError, DataError) as error:
        raise _damaged(name, error.orig) from error
    except (BadZipFile, zlib.error, EOFError, OSError, LookupError, ValueError, TypeError, RuntimeError) as error:
        raise _damaged(name, error) from error


def _damaged(name: str, error: object) -> InputError:
    cause = str(error).partition("\n")[0][:200] or "it ends too soon"
    return InputError.at(name, f"is damaged, or not a backup of Taktline ({cause}); nothing was restored")
