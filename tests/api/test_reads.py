"""Requests that share a read never get an answer from before they came."""

import asyncio
import itertools
import threading
from concurrent.futures import ThreadPoolExecutor

from fastapi import Request
from pydantic import RootModel

from taktline.api.reads import THREADS, Reads


def test_only_requests_that_wait_together_share_an_answer():
    reads, numbers, begun, go = Reads(), itertools.count(), threading.Semaphore(0), threading.Event()

    def read():
        number = next(numbers)
        begun.release()
        go.wait(60)
        return RootModel(number)

    async def ask(query=b""):
        request = Request({"type": "http", "path": "/runs", "query_string": query, "headers": []})
        task = asyncio.create_task(reads.answer(request, read))
        await asyncio.sleep(0)
        return task

    async def story():
        tasks = []
        for _ in range(THREADS):  # Each comes while the reads before it are under way.
            tasks.append(await ask())
            begun.acquire()
        leaving = await ask()
        tasks += [await ask(), await ask(), await ask(b"limit=1")]
        leaving.cancel()
        await asyncio.sleep(0.01)
        go.set()
        return [response.body for response in await asyncio.gather(*tasks)]

    with ThreadPoolExecutor(1) as thread:  # After a browser test, this thread has Playwright's loop running.
        *_, first, second, _ = bodies = thread.submit(asyncio.run, story()).result()
    assert (first, len(set(bodies))) == (second, THREADS + 2)
