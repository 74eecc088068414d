"""The tables. A change here needs a migration in migrations/versions."""

import re
import secrets
from datetime import UTC, datetime
from typing import Any, Literal

from sqlalchemy import (
    JSON,
    DateTime,
    Dialect,
    Double,
    ForeignKey,
    ForeignKeyConstraint,
    Index,
    MetaData,
    Text,
    TypeDecorator,
    UniqueConstraint,
)
from sqlalchemy.orm import DeclarativeBase, Mapped, mapped_column

from taktline.model.line import Layout, TimeUnit
from taktline.store.errors import NotFoundError

RunState = Literal["queued", "running", "done", "failed", "cancelled"]
ACTIVE: tuple[RunState, ...] = ("queued", "running")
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


class LineRow(Base):
    """`settings` is the document without its name, tasks and variants. The columns after it serve lists."""

    __tablename__ = "lines"

    id: Mapped[str] = mapped_column(primary_key=True)
    revision: Mapped[int]
    created_at: Mapped[datetime]
    updated_at: Mapped[datetime] = mapped_column(index=True)
    deleted_at: Mapped[datetime | None]
    name: Mapped[str]
    settings: Mapped[Data] = mapped_column(deferred=True)
    folded_name: Mapped[str]
    fingerprint: Mapped[str]
    layout: Mapped[Layout] = mapped_column(Text)
    time_unit: Mapped[TimeUnit] = mapped_column(Text)
    takt: Mapped[float | None]
    task_count: Mapped[int]
    variant_count: Mapped[int]


class LinePart(Base):
    """An entry of one of a line's lists."""

    __abstract__ = True

    line_id: Mapped[str] = mapped_column(ForeignKey("lines.id", ondelete="CASCADE"), primary_key=True, sort_order=-2)
    position: Mapped[int] = mapped_column(primary_key=True, sort_order=-1)


class TaskRow(LinePart):
    """Either `time` or `variant_times` is set. `details` holds the further fields that are not at their default."""

    __tablename__ = "tasks"
    __table_args__ = (UniqueConstraint("line_id", "id"),)

    id: Mapped[str]
    name: Mapped[str]
    time: Mapped[float | None]
    variant_times: Mapped[Data | None]
    predecessors: Mapped[list[str]]
    details: Mapped[Data]


class VariantRow(LinePart):
    __tablename__ = "variants"
    __table_args__ = (UniqueConstraint("line_id", "id"),)

    id: Mapped[str]
    details: Mapped[Data]


class DemandRow(Base):
    __tablename__ = "demand"
    __table_args__ = (
        ForeignKeyConstraint(["line_id", "variant_id"], ["variants.line_id", "variants.id"], ondelete="CASCADE"),
    )

    line_id: Mapped[str] = mapped_column(primary_key=True)
    variant_id: Mapped[str] = mapped_column(primary_key=True)
    quantity: Mapped[float]


class SnapshotRow(Base):
    """A revision of a line as its runs saw it. They share it, since a document can take megabytes."""

    __tablename__ = "snapshots"

    line_id: Mapped[str] = mapped_column(ForeignKey("lines.id", ondelete="CASCADE"), primary_key=True)
    revision: Mapped[int] = mapped_column(primary_key=True)
    fingerprint: Mapped[str]
    document: Mapped[Data] = mapped_column(deferred=True)


class RunRow(Base):
    """`kind` says how to read `request` and `result`. `result` is the best so far, and `outcome` its summary."""

    __tablename__ = "runs"
    __table_args__ = (
        ForeignKeyConstraint(
            ["line_id", "line_revision"], ["snapshots.line_id", "snapshots.revision"], ondelete="CASCADE"
        ),
        Index(None, "line_id", "created_at"),
    )

    id: Mapped[str] = mapped_column(primary_key=True)
    kind: Mapped[str]
    line_id: Mapped[str]
    line_revision: Mapped[int]
    request: Mapped[Data]
    state: Mapped[RunState] = mapped_column(Text, index=True)
    phase: Mapped[str | None]
    cancel_requested: Mapped[bool] = mapped_column(default=False)
    attempts: Mapped[int] = mapped_column(default=0)
    lease: Mapped[str | None]
    lease_until: Mapped[datetime | None]
    created_at: Mapped[datetime] = mapped_column(index=True)
    sent_at: Mapped[datetime | None]
    started_at: Mapped[datetime | None]
    finished_at: Mapped[datetime | None]
    error: Mapped[str | None]
    has_balance: Mapped[bool] = mapped_column(default=False)
    outcome: Mapped[Data | None]
    result: Mapped[Data | None] = mapped_column(deferred=True)


class BalanceRow(Base):
    """A balance made by hand. `fingerprint` is the line's when it was saved; the columns before it serve lists."""

    __tablename__ = "balances"

    id: Mapped[str] = mapped_column(primary_key=True)
    line_id: Mapped[str] = mapped_column(ForeignKey("lines.id", ondelete="CASCADE"), index=True)
    revision: Mapped[int]
    created_at: Mapped[datetime]
    updated_at: Mapped[datetime]
    name: Mapped[str]
    stations: Mapped[int]
    unplaced: Mapped[list[str]]
    fingerprint: Mapped[str]
    document: Mapped[Data] = mapped_column(deferred=True)
