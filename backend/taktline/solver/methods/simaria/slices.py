"""Numbered pieces of work, in slices short enough that a run can stop between them."""

from collections.abc import Callable, Sequence
from functools import partial

from taktline.solver.session import Search

_SLICE_SECONDS = 0.04

Worker = Callable[[int, int], None]
"""Does the pieces from one number up to, but without, another."""


class Slices:
    """Shares pieces out among workers, one to a thread. A piece's result must not depend on who does it, or when."""

    def __init__(self, search: Search, workers: Sequence[Worker], running: Callable[[], bool]) -> None:
        self._search, self._workers, self._running = search, workers, running
        self._size = 1

    def run(self, pieces: int) -> bool:
        """Do that many, or at least one. Say whether all were done."""
        first, clock = 0, self._search.clock
        while first < pieces and (first == 0 or self._running()):
            count, began = min(pieces - first, self._size * len(self._workers)), clock.seconds()
            workers = self._workers[:count]
            cuts = [first + count * number // len(workers) for number in range(len(workers) + 1)]
            self._search.parallel([partial(work, *cuts[n : n + 2]) for n, work in enumerate(workers)])
            size = -(-count // len(workers))
            affordable = int(size * _SLICE_SECONDS / max(clock.seconds() - began, 1e-6))
            self._size = max(1, min(affordable, 8 * max(size, self._size)))
            first += count
        return first == pieces
