"""The reads that many clients make at once."""

import asyncio
import gzip
import threading
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor

from fastapi import Request, Response
from pydantic import BaseModel

THREADS = 3
"""Python executes one at a time. More would only take turns, and make every answer as slow as the slowest."""
SMALLEST_PACKED = 4000


class Reads:
    """Answers in the order of arrival. Requests for one address that wait together share one answer.

    That is no cache: a read begins after every request that shares it has arrived, so each sees all writes before it.
    It is only for routes that answer every caller alike.
    """

    def __init__(self) -> None:
        self._threads = ThreadPoolExecutor(THREADS, thread_name_prefix="reader")
        self._waiting: dict[tuple[str, bytes, bool], Future[tuple[bytes, bool]]] = {}
        self._lock = threading.Lock()

    async def answer(self, request: Request, read: Callable[[], BaseModel]) -> Response:
        """What `read` gives, as JSON."""
        may_pack = "gzip" in request.headers.get("accept-encoding", "")
        key = (request.scope["path"], request.scope["query_string"], may_pack)

        def work() -> tuple[bytes, bool]:
            with self._lock:
                del self._waiting[key]
            body = read().model_dump_json(by_alias=True).encode()
            return (gzip.compress(body, 3), True) if may_pack and len(body) >= SMALLEST_PACKED else (body, False)

        with self._lock:
            if (future := self._waiting.get(key)) is None:
                future = self._waiting[key] = self._threads.submit(work)
        body, packed = await asyncio.shield(asyncio.wrap_future(future))  # One who leaves must not cancel it for all.
        headers = {"Content-Encoding": "gzip", "Vary": "Accept-Encoding"} if packed else None
        return Response(body, headers=headers, media_type="application/json")
