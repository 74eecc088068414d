"""The tables of a line and of the balances made for it by hand."""

from datetime import datetime

from sqlalchemy import (
    ForeignKey,
    ForeignKeyConstraint,
    Text,
    UniqueConstraint,
)
from sqlalchemy.orm import Mapped, mapped_column

from taktline.model.line import Layout, TimeUnit
from taktline.store.tables.base import Base, Data


class LineRow(Base):
    """`settings` is the document without its name, tasks and variants. The columns after it serve lists.

    `key` is a plant system's own name for the line. Authors are names, which outlast their accounts.
    """

    __tablename__ = "lines"

    id: Mapped[str] = mapped_column(primary_key=True)
    key: Mapped[str | None] = mapped_column(index=True, unique=True)
    revision: Mapped[int]
    created_at: Mapped[datetime]
    created_by: Mapped[str | None]
    updated_at: Mapped[datetime] = mapped_column(index=True)
    updated_by: Mapped[str | None]
    deleted_at: Mapped[datetime | None]
    deleted_by: Mapped[str | None]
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
