"""Stored runs as workers see them. Every write names its lease, so a worker that lost one changes nothing."""

import secrets
from dataclasses import dataclass
from datetime import timedelta
from typing import Any, Literal

from pydantic import BaseModel
from sqlalchemy import ColumnElement, and_, func, select, update
from sqlalchemy.orm import Session

from taktline.model import Request, Result
from taktline.model.result import Phase
from taktline.store.database import Database, now
from taktline.store.records import Outcome
from taktline.store.tables import Data, RunRow, RunState

MAX_ATTEMPTS = 3
LONGEST_RESEND_PAUSE = timedelta(minutes=5)
_UNHELD = {"lease": None, "lease_until": None, "phase": None}


@dataclass(frozen=True)
class Lease:
    """One worker's right to a run, for one attempt."""

    run_id: str
    token: str

    @property
    def held(self) -> ColumnElement[bool]:
        """Matches the run for as long as the lease holds."""
        return and_(RunRow.id == self.run_id, RunRow.lease == self.token)


class Leases:
    """The steps of a run from queued to ended. Each is a conditional UPDATE, so only one of two rivals wins."""

    def __init__(self, database: Database, seconds: float) -> None:
        self._database = database
        self.term = timedelta(seconds=seconds)

    def claim(self, run_id: str) -> Lease | None:
        """Take a queued run. None if another worker has it, or if it has ended or is gone."""
        lease = Lease(run_id, secrets.token_hex(8))
        with self._database.writing() as session:
            moment = now(session)
            taken = _set(
                session,
                and_(RunRow.id == run_id, RunRow.state == "queued"),
                state="running",
                lease=lease.token,
                lease_until=moment + self.term,
                attempts=RunRow.attempts + 1,
                started_at=func.coalesce(RunRow.started_at, moment),
            )
        return lease if taken else None

    def renew(self, lease: Lease, phase: Phase | None, best: BaseModel | None) -> Literal["held", "cancel", "lost"]:
        """Extend a lease and store the progress. A `best` of None leaves the stored one."""
        with self._database.writing() as session:
            if not _set(session, lease.held, lease_until=now(session) + self.term, phase=phase, **_columns(best)):
                return "lost"
            return "cancel" if session.scalar(select(RunRow.cancel_requested).where(lease.held)) else "held"

    def finish(self, lease: Lease, state: RunState, best: BaseModel | None, error: str | None = None) -> bool:
        """End a run. False if the lease was lost."""
        with self._database.writing() as session:
            return _end(session, lease.held, state, error=error, **_columns(best))

    def hand_back(self, lease: Lease, best: BaseModel | None) -> None:
        """Queue a run again because its worker is being stopped. That does not count as an attempt."""
        with self._database.writing() as session:
            if _set(session, lease.held, attempts=RunRow.attempts - 1, **_columns(best)):
                _requeue(session, lease.held)

    def revoke(self, run_id: str) -> None:
        """Take back a run whose worker is known to have died, without waiting for the lease to lapse."""
        with self._database.writing() as session:
            _requeue(session, and_(RunRow.id == run_id, RunRow.state == "running"))
            _set(session, RunRow.id == run_id, sent_at=None)

    def mark_unsent(self, run_ids: list[str] | None = None) -> None:
        """Note that the messages of some queued runs are lost, or by default those of all."""
        queued = RunRow.state == "queued"
        with self._database.writing() as session:
            _set(session, queued if run_ids is None else and_(queued, RunRow.id.in_(run_ids)), sent_at=None)

    def due(self) -> list[tuple[str, Request]]:
        """Take back the runs whose lease lapsed, and name the queued runs to send again, the oldest first."""
        with self._database.writing() as session:
            moment = now(session)
            _requeue(session, and_(RunRow.state == "running", RunRow.lease_until < moment))
            queued = select(RunRow).where(RunRow.state == "queued").order_by(RunRow.created_at, RunRow.part)
            due = []
            for row in session.scalars(queued.with_for_update(skip_locked=True)):
                if row.sent_at is None or moment - row.sent_at >= self._pause(row.sent_at - row.created_at):
                    row.sent_at = moment
                    due.append((row.id, Request.model_validate(row.request)))
            return due

    def _pause(self, waited: timedelta) -> timedelta:
        """Pauses double, so that a long backlog does not fill the broker with duplicates."""
        return max(self.term, min(waited, LONGEST_RESEND_PAUSE))


def _requeue(session: Session, which: ColumnElement[bool]) -> None:
    # The first update locks the rows, so that no cancel request slips in between the others.
    if not _set(session, which, phase=None):
        return
    _end(session, and_(which, RunRow.cancel_requested), "cancelled")
    error = f"Its worker was lost {MAX_ATTEMPTS} times. The line may need more memory than the machine has."
    _end(session, and_(which, RunRow.attempts >= MAX_ATTEMPTS), "failed", error=error)
    _set(session, which, state="queued", sent_at=None, **_UNHELD)


def _end(session: Session, which: ColumnElement[bool], state: RunState, **values: Any) -> bool:
    return _set(session, which, state=state, finished_at=now(session), **_UNHELD, **values)


def _set(session: Session, which: ColumnElement[bool], **values: Any) -> bool:
    return session.connection().execute(update(RunRow).where(which).values(**values)).rowcount > 0


def _columns(best: BaseModel | None) -> Data:
    if best is None:
        return {}
    if not isinstance(best, Result):  # The finding of a part of an analysis.
        return {"result": best.model_dump(mode="json", by_alias=True)}
    return {
        "result": best.model_dump(mode="json"),
        "outcome": Outcome.of(best).model_dump(mode="json"),
        "has_balance": best.balance is not None,
    }
