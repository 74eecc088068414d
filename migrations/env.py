"""Alembic's entry. Taktline passes its connection at start; the `alembic` command uses the settings."""

from typing import Any, Literal

from alembic import context
from sqlalchemy import Connection

from taktline.settings import read_settings
from taktline.store.database import Database
from taktline.store.tables import Base, Moment


def render_item(kind: str, item: Any, _: Any) -> str | Literal[False]:
    """A migration names plain types, so that it outlives changes to the package."""
    return "sa.DateTime(timezone=True)" if kind == "type" and isinstance(item, Moment) else False


def migrate(connection: Connection) -> None:
    context.configure(connection, target_metadata=Base.metadata, render_as_batch=True, render_item=render_item)
    context.run_migrations()


if "connection" in context.config.attributes:
    migrate(context.config.attributes["connection"])
else:
    with Database(read_settings().database).engine.begin() as own_connection:
        migrate(own_connection)
