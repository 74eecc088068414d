"""The tables of runs, analyses and workers."""

from datetime import datetime
from typing import Literal

from sqlalchemy import (
    ForeignKey,
    ForeignKeyConstraint,
    Index,
    Text,
)
from sqlalchemy.orm import Mapped, mapped_column

from taktline.store.tables.base import Base, Data

RunState = Literal["queued", "running", "done", "failed", "cancelled"]
ACTIVE: tuple[RunState, ...] = ("queued", "running")


class SnapshotRow(Base):
    """A revision of a line as its runs saw it. They share it, since a document can take megabytes."""

    __tablename__ = "snapshots"

    line_id: Mapped[str] = mapped_column(ForeignKey("lines.id", ondelete="CASCADE"), primary_key=True)
    revision: Mapped[int] = mapped_column(primary_key=True)
    fingerprint: Mapped[str]
    document: Mapped[Data] = mapped_column(deferred=True)


class AnalysisRow(Base):
    """A question about a line that several runs answer together. `kind` says how to read `request`."""

    __tablename__ = "analyses"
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
    created_at: Mapped[datetime]
    submitted_by: Mapped[str | None]


class RunRow(Base):
    """`result` is the best so far, and `outcome` its summary.

    A part of an analysis has that one's `kind`, a `request` with only its time limit, and its finding as `result`.
    """

    __tablename__ = "runs"
    __table_args__ = (
        ForeignKeyConstraint(
            ["line_id", "line_revision"], ["snapshots.line_id", "snapshots.revision"], ondelete="CASCADE"
        ),
        Index(None, "line_id", "created_at"),
        Index(None, "kind", "line_id"),  # To count runs without reading their results.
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
    submitted_by: Mapped[str | None]
    analysis_id: Mapped[str | None] = mapped_column(ForeignKey("analyses.id", ondelete="CASCADE"), index=True)
    part: Mapped[int | None]
    worker_id: Mapped[str | None]


class IdempotencyRow(Base):
    """A caller's key for the run or the analysis that it submitted. `fingerprint` is a hash of the request."""

    __tablename__ = "idempotency_keys"

    caller: Mapped[str] = mapped_column(primary_key=True)
    key: Mapped[str] = mapped_column(primary_key=True)
    fingerprint: Mapped[str]
    run_id: Mapped[str | None] = mapped_column(ForeignKey("runs.id", ondelete="CASCADE"), index=True)
    analysis_id: Mapped[str | None] = mapped_column(ForeignKey("analyses.id", ondelete="CASCADE"), index=True)


class WorkerRow(Base):
    """A worker process, as it last announced itself."""

    __tablename__ = "workers"

    id: Mapped[str] = mapped_column(primary_key=True)
    host: Mapped[str]
    pid: Mapped[int]
    short_only: Mapped[bool]
    idle: Mapped[bool]
    started_at: Mapped[datetime]
    seen_at: Mapped[datetime]
    alive_until: Mapped[datetime]
