"""Stored lines: revisions, soft deletion and the list."""

from functools import lru_cache

from sqlalchemy import func, select
from sqlalchemy.orm import Session

from taktline.model import Line
from taktline.store.database import Database, now
from taktline.store.errors import NotFoundError, StaleRevisionError
from taktline.store.line_rows import line_columns, read_line, write_parts
from taktline.store.records import LineList, LineSummary, StoredLine
from taktline.store.runs import cancel_runs, latest_runs
from taktline.store.tables import LineRow, RunRow, checked_id, new_id


class LineStore:
    """Every write raises a line's revision by one, and a revision's content never changes."""

    def __init__(self, database: Database) -> None:
        self._database = database
        self._read = lru_cache(maxsize=16)(self._read_revision)

    def create(self, line: Line) -> StoredLine:
        """Store a new line."""
        line_id, columns = new_id(), line_columns(line)
        with self._database.writing() as session:
            moment = now(session)
            session.add(LineRow(id=line_id, revision=1, created_at=moment, updated_at=moment, **columns))
            write_parts(session, line_id, line)
        return StoredLine(line_id, 1, line)

    def get(self, line_id: str, revision: int | None = None) -> StoredLine:
        """A line as it is now. With `revision`, it must still be at that one."""
        with self._database.reading() as session:
            current = living(session, line_id, revision).revision
        try:
            return StoredLine(line_id, current, self._read(line_id, current))
        except StaleRevisionError:  # Written between the two reads.
            return self.get(line_id, revision)

    def replace(self, before: StoredLine, line: Line) -> StoredLine:
        """Store the next revision of a line, unless someone else has done so."""
        columns = line_columns(line)
        with self._database.writing() as session:
            row = living(session, before.id, before.revision, lock=True)
            for name, value in {**columns, "revision": before.revision + 1, "updated_at": now(session)}.items():
                setattr(row, name, value)
            write_parts(session, before.id, line, before.line)
        return StoredLine(before.id, before.revision + 1, line)

    def delete(self, line_id: str, revision: int | None = None) -> None:
        """Hide a line and cancel its runs. Everything is kept for `restore`."""
        with self._database.writing() as session:
            living(session, line_id, revision, lock=True).deleted_at = now(session)
            cancel_runs(session, RunRow.line_id == line_id)

    def restore(self, line_id: str) -> StoredLine:
        """Bring back a deleted line."""
        with self._database.writing() as session:
            _row(session, line_id, lock=True).deleted_at = None
        return self.get(line_id)

    def find(self, search: str = "", *, deleted: bool = False, limit: int = 100, offset: int = 0) -> LineList:
        """The lines whose name holds every word of `search`, in any case."""
        conditions = [
            LineRow.deleted_at.is_not(None) if deleted else LineRow.deleted_at.is_(None),
            *(LineRow.folded_name.contains(word, autoescape=True) for word in search.casefold().split()),
        ]
        page = select(LineRow).where(*conditions).order_by(LineRow.updated_at.desc(), LineRow.id)
        with self._database.reading() as session:
            rows = session.scalars(page.limit(limit).offset(offset)).all()
            latest = latest_runs(session, [row.id for row in rows])
            items = [LineSummary.model_validate({**vars(row), "latest_run": latest.get(row.id)}) for row in rows]
            total = session.scalars(select(func.count()).select_from(LineRow).where(*conditions)).one()
        return LineList(items=items, total=total)

    def is_empty(self) -> bool:
        """Whether no line was ever stored."""
        with self._database.reading() as session:
            return session.scalar(select(LineRow.id).limit(1)) is None

    def _read_revision(self, line_id: str, revision: int) -> Line:
        with self._database.reading() as session:
            return read_line(session, living(session, line_id, revision))


def _row(session: Session, line_id: str, lock: bool) -> LineRow:
    row = session.get(LineRow, checked_id("line", line_id), with_for_update=lock or None)
    if row is None:
        raise NotFoundError.of("line", line_id)
    return row


def living(session: Session, line_id: str, revision: int | None, lock: bool = False) -> LineRow:
    """The row of a line that is not deleted and, given a revision, is still at it."""
    row = _row(session, line_id, lock)
    if row.deleted_at is not None:
        raise NotFoundError(f'line "{line_id}" was deleted; it can be restored')
    if revision is not None and revision != row.revision:
        raise StaleRevisionError(revision, row.revision)
    return row
