"""What the routes that queue work have in common."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Annotated

from fastapi import Header, HTTPException

from taktline.store.admission import QueueFullError

KeyHeader = Annotated[
    str | None,
    Header(
        alias="Idempotency-Key",
        min_length=1,
        max_length=255,
        pattern="^[ -~]*$",
        description="Your own name for this submission. Sent again with the same request, it gives the same id.",
        examples=["mes-4711"],
    ),
]


@contextmanager
def refusing_when_full() -> Iterator[None]:
    """A full queue is no fault of the request, which may well be sent again."""
    try:
        yield
    except QueueFullError as error:
        raise HTTPException(429, str(error), {"Retry-After": "10"}) from None
