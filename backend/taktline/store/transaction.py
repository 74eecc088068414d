"""Several stores in one transaction."""

from collections.abc import Iterator
from contextlib import contextmanager

from sqlalchemy.orm import Session

from taktline.store.database import Database


class Transaction(Database):
    """Stands in for the database, so that what stores write to it is committed with one session, or not at all."""

    def __init__(self, session: Session) -> None:
        self._session = session

    @contextmanager
    def writing(self) -> Iterator[Session]:
        """The one session. Its owner commits it."""
        yield self._session
        self._session.flush()

    reading = writing
