"""What all tables share: ids, types and the names of constraints."""

import re
import secrets
from datetime import UTC, datetime
from typing import Any

from sqlalchemy import (
    JSON,
    DateTime,
    Dialect,
    Double,
    MetaData,
    Text,
    TypeDecorator,
)
from sqlalchemy.orm import DeclarativeBase

from taktline.store.errors import NotFoundError

Data = dict[str, Any]


def new_id() -> str:
    """An id for a line or a run. It is random, so that the records of two databases never clash."""
    return secrets.token_hex(8)


def checked_id(noun: str, text: str) -> str:
    """The text, if it has the form of an id. Other text, such as a NUL, must not reach the database."""
    if not re.fullmatch("[0-9a-f]{16}", text):
        raise NotFoundError.of(noun, text)
    return text


class Moment(TypeDecorator[datetime]):
    """A time in UTC. SQLite keeps no zone, and Postgres answers in that of the session."""

    impl = DateTime(timezone=True)
    cache_ok = True

    def process_bind_param(self, value: datetime | None, dialect: Dialect) -> datetime | None:
        return value and value.astimezone(UTC)

    def process_result_value(self, value: datetime | None, dialect: Dialect) -> datetime | None:
        return value and (value.astimezone(UTC) if value.tzinfo else value.replace(tzinfo=UTC))


class Base(DeclarativeBase):
    metadata = MetaData(
        naming_convention={
            "pk": "pk_%(table_name)s",
            "fk": "fk_%(table_name)s_%(referred_table_name)s",
            "uq": "uq_%(table_name)s_%(column_0_N_name)s",
            "ix": "ix_%(table_name)s_%(column_0_N_name)s",
        }
    )
    # JSON and not JSONB, which would sort the keys of an object.
    type_annotation_map = {
        str: Text,
        float: Double,
        datetime: Moment,
        Data: JSON(none_as_null=True),
        list[str]: JSON,
    }
