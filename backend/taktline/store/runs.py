"""Stored runs as their users see them: submit, read, list, cancel and delete."""

from datetime import UTC, datetime
from operator import eq, gt, lt
from typing import Annotated

from pydantic import AfterValidator, BaseModel, Field
from sqlalchemy import ColumnElement, Delete, delete, exists, func, select, update
from sqlalchemy.orm import Session, aliased, undefer

from taktline.model import Line, Request
from taktline.model.fields import NO_NUL
from taktline.model.result import Status
from taktline.store.admission import Admission
from taktline.store.database import Database, now
from taktline.store.errors import NotFoundError
from taktline.store.line_rows import fingerprint
from taktline.store.records import Run, RunList, RunSummary, StoredLine
from taktline.store.tables import ACTIVE, Data, LineRow, RunRow, RunState, SnapshotRow, checked_id, new_id

_ANSWERED: tuple[RunState, ...] = ("done", "cancelled")
LINE_CHANGED = SnapshotRow.fingerprint != LineRow.fingerprint
_RUNS = select(RunRow, LINE_CHANGED).select_from(RunRow).join(SnapshotRow).join(LineRow).where(RunRow.kind == "balance")


def _in_utc(moment: datetime) -> datetime:
    if not 1 < moment.year < 9999:
        raise ValueError("must lie between the years 2 and 9998")
    return moment if moment.tzinfo else moment.replace(tzinfo=UTC)


_Time = Annotated[datetime, AfterValidator(_in_utc)]
_Name = Annotated[str, Field(max_length=200, pattern=NO_NUL)]


class RunFilter(BaseModel):
    """Which runs to list. A time without a zone is in UTC."""

    line_id: str | None = Field(None, description="By default all lines that are not deleted.")
    state: list[RunState] = Field([], description="Repeat it for any of several.")
    status: Status | None = Field(None, description="Of the result, or of the best so far.")
    method: _Name | None = None
    submitted_by: _Name | None = Field(None, description="The user or the API key.")
    created_after: _Time | None = None
    created_before: _Time | None = None
    finished_after: _Time | None = None


class RunStore:
    """A run keeps a snapshot of its line, so later edits never change what its result meant."""

    def __init__(self, database: Database) -> None:
        self._database = database

    def create(self, stored: StoredLine, request: Request, admission: Admission | None = None) -> Run:
        """Store a queued run, unless its idempotency key has made one already."""
        run_id, admission = new_id(), admission or Admission()
        with self._database.writing() as session:
            if earlier := admission.check(session):
                return _run(session, earlier)
            keep_snapshot(session, stored)
            row = RunRow(id=run_id, kind="balance", line_id=stored.id, line_revision=stored.revision, state="queued")
            row.request, row.submitted_by = request.model_dump(mode="json"), admission.by
            row.created_at = row.sent_at = now(session)
            session.add(row)
            admission.record(session, run_id=run_id)
            session.flush()
            session.expunge(row)
            return _run(session, run_id)

    def get(self, run_id: str) -> Run:
        """A run with its result, or its best so far."""
        with self._database.reading() as session:
            return _run(session, run_id)

    def find(self, wanted: RunFilter, *, limit: int = 100, offset: int = 0) -> RunList:
        """A page of the runs that meet a filter."""
        conditions = _conditions(wanted)
        page = _RUNS.where(*conditions).order_by(RunRow.created_at.desc(), RunRow.id).limit(limit).offset(offset)
        with self._database.reading() as session:
            if wanted.line_id is not None and session.get(LineRow, wanted.line_id) is None:
                raise NotFoundError.of("line", wanted.line_id)
            items = [RunSummary.model_validate(_fields(*found)) for found in session.execute(page)]
            total = session.scalars(_RUNS.with_only_columns(func.count()).where(*conditions)).one()
        return RunList(items=items, total=total)

    def census(self) -> tuple[dict[RunState, int], float]:
        """How many runs and parts of analyses are in each state, and the seconds that the oldest has been queued."""
        by_state = select(RunRow.state, func.count()).group_by(RunRow.state)
        with self._database.reading() as session:
            oldest = session.scalar(select(func.min(RunRow.created_at)).where(RunRow.state == "queued"))
            waited = (now(session) - oldest).total_seconds() if oldest else 0
            return dict(session.execute(by_state).all()), waited

    def snapshot(self, line_id: str, revision: int) -> Line:
        """A line as it was when a run was submitted."""
        with self._database.reading() as session:
            row = session.get(SnapshotRow, (line_id, revision))
            if row is None:
                raise NotFoundError(f'no run keeps revision {revision} of line "{line_id}"')
            document = row.document
        return Line.model_validate(document)

    def cancel(self, run_id: str) -> Run:
        """End a queued run, or ask the worker of a running one to stop. A run that has ended stays as it is."""
        with self._database.writing() as session:
            cancel_runs(session, RunRow.id == checked_id("run", run_id))
            return _run(session, run_id)

    def delete(self, run_id: str) -> None:
        """Remove a run, and its snapshot if no other run needs it. Its worker loses the lease, and so stops."""
        run = self.get(run_id)
        with self._database.writing() as session:
            erase(session, delete(RunRow).where(RunRow.id == run_id), run.line_id, run.line_revision)


def keep_snapshot(session: Session, stored: StoredLine) -> None:
    """See to it that this revision of a line has its snapshot."""
    _lock_snapshots(session, stored.id)
    if session.get(SnapshotRow, (stored.id, stored.revision)) is None:
        content = {"fingerprint": fingerprint(stored.line), "document": stored.line.document()}
        session.add(SnapshotRow(line_id=stored.id, revision=stored.revision, **content))
        session.flush()


def erase(session: Session, deletion: Delete, line_id: str, revision: int) -> None:
    """Delete runs, and then their snapshot if no other run needs it."""
    _lock_snapshots(session, line_id)
    session.execute(deletion)
    in_use = exists().where(RunRow.line_id == line_id, RunRow.line_revision == revision)
    session.execute(delete(SnapshotRow).filter_by(line_id=line_id, revision=revision).where(~in_use))


def cancel_runs(session: Session, which: ColumnElement[bool]) -> None:
    """Cancel the runs that meet a condition and have not ended."""
    # The first update locks the rows, so that none is claimed or handed back between the two.
    session.execute(update(RunRow).where(which, RunRow.state.in_(ACTIVE)).values(cancel_requested=True))
    session.execute(
        update(RunRow).where(which, RunRow.state == "queued").values(state="cancelled", finished_at=now(session))
    )


def latest_runs(session: Session, line_ids: list[str]) -> dict[str, RunSummary]:
    """For each of some lines, its newest run that ended with a balance, if it has one."""
    run, line = aliased(RunRow), aliased(LineRow)
    newest = (
        select(run.id)
        .where(run.line_id == line.id, run.kind == "balance", run.has_balance, run.state.in_(_ANSWERED))
        .order_by(run.created_at.desc())
        .limit(1)
        .scalar_subquery()
    )
    found = session.execute(_RUNS.where(RunRow.id.in_(select(newest).select_from(line).where(line.id.in_(line_ids)))))
    return {row.line_id: RunSummary.model_validate(_fields(row, changed)) for row, changed in found}


def _conditions(wanted: RunFilter) -> list[ColumnElement[bool]]:
    line_id = wanted.line_id
    conditions = [LineRow.deleted_at.is_(None) if line_id is None else RunRow.line_id == checked_id("line", line_id)]
    if wanted.state:
        conditions.append(RunRow.state.in_(wanted.state))
    for column, compare, value in [
        (RunRow.outcome["status"].as_string(), eq, wanted.status),
        (RunRow.request["method"].as_string(), eq, wanted.method),
        (RunRow.submitted_by, eq, wanted.submitted_by),
        (RunRow.created_at, gt, wanted.created_after),
        (RunRow.created_at, lt, wanted.created_before),
        (RunRow.finished_at, gt, wanted.finished_after),
    ]:
        if value is not None:
            conditions.append(compare(column, value))
    return conditions


def _lock_snapshots(session: Session, line_id: str) -> None:
    session.get(LineRow, line_id, with_for_update=True)


def _run(session: Session, run_id: str) -> Run:
    query = _RUNS.where(RunRow.id == checked_id("run", run_id)).options(undefer(RunRow.result))
    found = session.execute(query).one_or_none()
    if found is None:
        raise NotFoundError.of("run", run_id)
    row, changed = found
    best, result = (None, row.result) if row.state in _ANSWERED else (row.result, None)
    return Run.model_validate({**_fields(row, changed), "best": best, "result": result})


def _fields(row: RunRow, line_changed: bool) -> Data:
    return {**vars(row), "line_changed": line_changed}
