"""Bringing a database to the present schema."""

from pathlib import Path

from alembic import command
from alembic.config import Config
from alembic.util import CommandError
from sqlalchemy import func, select
from sqlalchemy.exc import DBAPIError

from taktline.model import InputError
from taktline.store.database import Database

_IN_WHEEL = Path(__file__).parent / "migrations"
_UPGRADE_LOCK = int.from_bytes(b"taktline")


def open_database(address: str | Path) -> Database:
    """Connect, creating or upgrading the schema as needed, or raise an `InputError` that says what is in the way."""
    database = Database(address)
    try:
        if database.file:
            database.file.parent.mkdir(parents=True, exist_ok=True)
        _upgrade(database)
    except (OSError, DBAPIError) as error:
        cause = str(error.orig if isinstance(error, DBAPIError) else error).splitlines()[0]
        raise InputError.at(f"database {database.name}", f"cannot be opened: {cause}") from error
    except CommandError as error:
        raise InputError.at(f"database {database.name}", f"is from a newer Taktline, or not ours: {error}") from error
    finally:
        database.close()
    return database


def _upgrade(database: Database) -> None:
    folder = _IN_WHEEL if _IN_WHEEL.is_dir() else Path(__file__).parents[3] / "migrations"
    config = Config()
    config.set_main_option("script_location", str(folder).replace("%", "%%"))
    with database.engine.connect() as connection:
        if database.file:  # SQLite alters a table by copying and dropping it, which must not cascade.
            connection.connection.cursor().execute("PRAGMA foreign_keys = OFF")
        with connection.begin():
            if not database.file:  # Servers and workers may start at once. On SQLite the transaction is the lock.
                connection.execute(select(func.pg_advisory_xact_lock(_UPGRADE_LOCK)))
            config.attributes["connection"] = connection
            command.upgrade(config, "head")
