"""Who is calling."""

import time
from typing import Annotated, NamedTuple

import anyio
from fastapi import Depends, Request
from fastapi.concurrency import run_in_threadpool
from starlette.requests import HTTPConnection

from taktline.store.accounts import AccountStore
from taktline.store.credentials import KEY_PREFIX, digest
from taktline.store.database import Database
from taktline.store.logins import ANYONE, CHANGE_SEEN_WITHIN, Caller, LoginStore

COOKIE = "taktline_login"
CSRF_HEADER = "X-CSRF-Token"
MOST_REMEMBERED = 2000


class Credentials(NamedTuple):
    """What a request shows: an API key, or else the token in a browser's cookie, or neither."""

    key: str | None = None
    token: str | None = None

    @classmethod
    def of(cls, request: HTTPConnection) -> "Credentials":
        """An Authorization header of another form is left alone: it is meant for a proxy."""
        scheme, _, secret = request.headers.get("authorization", "").partition(" ")
        if scheme.lower() == "bearer" and secret.strip().startswith(KEY_PREFIX):
            return cls(key=secret.strip())
        return cls(token=request.cookies.get(COOKIE))

    @property
    def csrf_token(self) -> str | None:
        """What a write with the cookie must send along. Another site can neither read nor compute it."""
        return self.token and digest(f"csrf {self.token}")


class Access:
    """The accounts as one server sees them. It remembers callers for a moment, which spares most reads a query."""

    def __init__(self, database: Database, *, loopback: bool) -> None:
        self.accounts, self.logins = AccountStore(database), LoginStore(database)
        # One password at a time: each takes 64 MB, and guesses sent at once must not all slip past the throttle.
        self.password_turn = anyio.Lock()
        self._loopback = loopback
        self._known: dict[Credentials, tuple[float, Caller | None]] = {}

    async def identify(self, credentials: Credentials, *, afresh: bool = False) -> Caller | None:
        """The caller, or None for one who has to log in."""
        if len(self._known) > MOST_REMEMBERED:
            self.forget()
        known, asked_at = self._known, time.monotonic()  # An answer that `forget` overtakes lands in the old dict.
        learnt_at, caller = known.get(credentials, (None, None))
        if afresh or learnt_at is None or asked_at - learnt_at >= CHANGE_SEEN_WITHIN:
            caller = await run_in_threadpool(self.logins.identify, *credentials)
            if caller == ANYONE and not self._loopback:  # As when an empty database is put under a running server.
                caller = None
            known[credentials] = (asked_at, caller)
        return caller

    def last_known(self, credentials: Credentials) -> Caller | None:
        """The caller as they were last identified, however long ago."""
        return self._known.get(credentials, (0, None))[1]

    def forget(self) -> None:
        """Call this after a change to the accounts."""
        self._known = {}


async def _access(request: Request) -> Access:
    access: Access = request.app.state.access
    return access


async def _author(request: Request) -> str | None:
    caller: Caller = request.state.caller
    return caller.name


Guarded = Annotated[Access, Depends(_access)]
"""The type of a route's parameter that receives the accounts."""

Author = Annotated[str | None, Depends(_author)]
"""The name of the user behind a request, or `key:` and the name of the API key. None where there are no accounts."""
