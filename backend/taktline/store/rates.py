"""The cost rates that are remembered for a line."""

from datetime import datetime

from pydantic import BaseModel, Field

from taktline.model.costs import Rates
from taktline.store.database import Database, now
from taktline.store.errors import StaleRevisionError
from taktline.store.lines import living
from taktline.store.tables.scenarios import RatesRow


class LineRates(BaseModel):
    """A line's rates. They have revisions of their own."""

    revision: int = Field(description="0 until someone gives rates; `rates` then holds the defaults.")
    updated_at: datetime | None
    updated_by: str | None
    rates: Rates


class RatesStore:
    """Every line has rates: its own, or the defaults."""

    def __init__(self, database: Database) -> None:
        self._database = database

    def get(self, line_id: str) -> LineRates:
        """The rates of a line."""
        with self._database.reading() as session:
            return _record(session.get(RatesRow, living(session, line_id, None).id))

    def replace(self, line_id: str, revision: int, rates: Rates, by: str | None) -> LineRates:
        """Store the next revision, unless someone else has."""
        with self._database.writing() as session:
            row = session.get(RatesRow, living(session, line_id, None, lock=True).id)
            row = row or RatesRow(line_id=line_id, revision=0)
            if revision != row.revision:
                raise StaleRevisionError(revision, row.revision, "set of rates")
            row.updated_at, row.updated_by = now(session), by
            row.revision, row.document = revision + 1, rates.model_dump(mode="json")
            session.add(row)
            return _record(row)


def _record(row: RatesRow | None) -> LineRates:
    if row is None:
        return LineRates(revision=0, updated_at=None, updated_by=None, rates=Rates())
    return LineRates.model_validate({**vars(row), "rates": row.document})
