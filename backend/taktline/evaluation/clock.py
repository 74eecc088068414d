"""The timing of steps one after another, for all variants at once: every array here has one entry a variant."""

from collections.abc import Mapping, Sequence
from copy import copy
from typing import NamedTuple

import numpy as np

from taktline.evaluation.tables import NO_KEY, Flags, LineTables, Ticks, Times
from taktline.model import Step


class Lead(NamedTuple):
    """What lies between an operator's previous manual end and the start of a step."""

    setup: Ticks
    waiting: Ticks


class Cycle(NamedTuple):
    """An operator's time, and the backward setup that is in it."""

    time: Times
    closing_setup: Times


class _Worker:
    """An operator in mid-cycle. `first` and `last` are the setup keys of their first and latest task.

    `unstarted` marks the variants on which they have not worked yet, and is None once there is none.
    """

    def __init__(self, opening: Ticks) -> None:
        self.free = self.machines_end = opening
        self.first: Ticks = np.full(opening.shape, NO_KEY, dtype=np.int64)
        self.last = self.first
        self.unstarted: Flags | None = np.ones(opening.shape, dtype=np.bool_)


class _Offer(NamedTuple):
    """A step that is about to be taken, and the earliest start that it could have on its own."""

    row: int
    worker: _Worker
    performed: Flags | None
    """None if no variant skips it. Most tasks are so, and masking is half the cost of a step."""
    ready: Ticks
    setup: Ticks
    earliest: Ticks

    def masked(self, times: Ticks) -> Ticks:
        return times if self.performed is None else times * self.performed

    def either(self, if_performed: Ticks, if_skipped: Ticks) -> Ticks:
        return if_performed if self.performed is None else np.where(self.performed, if_performed, if_skipped)


class Clock:
    """Times the stations of a line in turn.

    With spill-over all stations share one clock, on which each opens a takt after the one before. A task's end and a
    zone's places then simply stay as they are. Without it, each station opens at 0 and forgets the earlier ones.
    """

    def __init__(self, tables: LineTables, spill_takt: int | None, *, keep_leads: bool) -> None:
        self._tables = tables
        self._spill_takt = spill_takt
        self._keep_leads = keep_leads
        self._zero = np.zeros(len(tables.variants), dtype=np.int64)
        self._opening = self._zero
        self._ends: dict[int, Ticks] = {}
        self._zones: dict[str, list[Ticks]] = {}  # When each place falls free, the earliest first.
        self._crew: dict[int, _Worker] = {}
        self._station = self._steps_taken = 0
        self.leads: dict[int, Lead] = {}

    def fork(self) -> "Clock":
        """A clock that goes on from here, and leaves this one as it is. No array is ever changed in place."""
        other = copy(self)
        other._ends, other.leads = dict(self._ends), dict(self.leads)
        other._zones = {zone: [*places] for zone, places in self._zones.items()}
        other._crew = {number: copy(worker) for number, worker in self._crew.items()}
        return other

    def time_station(self, number: int, steps: Sequence[Step], group_sizes: Mapping[str, int]) -> list[Cycle]:
        """The cycles of a station's operators, by their number.

        `group_sizes` leads from the first task of each synchronous group to the number of its steps.
        """
        self.advance(number, steps, group_sizes)
        return [self._close(self._crew[operator]) for operator in sorted(self._crew)]

    def advance(self, number: int, steps: Sequence[Step], group_sizes: Mapping[str, int]) -> None:
        """Take the first steps of a station. A clock that is within it already goes on after those that it took."""
        if number != self._station:
            self._open(number)
        while (position := self._steps_taken) < len(steps):
            group = steps[position : position + group_sizes.get(steps[position].task, 1)]
            offers = [self._offer(self._tables.row[step.task], self._worker(step.operator)) for step in group]
            start = offers[0].earliest if len(offers) == 1 else _common_start(offers)
            for offer in offers:
                self._take(offer, start)
            self._steps_taken += len(group)

    def elapsed(self, operator: int) -> Ticks:
        """From the station's opening to the end of an operator's manual work so far."""
        return self._crew[operator].free - self._opening

    def _open(self, number: int) -> None:
        self._station, self._steps_taken, self._crew = number, 0, {}
        if self._spill_takt is None:
            self._ends.clear()
            self._zones.clear()
        else:
            self._opening = self._zero + (number - 1) * self._spill_takt

    def _worker(self, number: int) -> _Worker:
        if number not in self._crew:
            self._crew[number] = _Worker(self._opening)
        return self._crew[number]

    def _offer(self, row: int, worker: _Worker) -> _Offer:
        tables = self._tables
        ready = self._opening
        for predecessor in tables.predecessors[row]:
            if predecessor in self._ends:  # One that comes later is a violation, and is not waited for.
                ready = np.maximum(ready, self._ends[predecessor])
        setup = tables.forward.between(worker.last, tables.setup_key[row]) if tables.forward else self._zero
        earliest = np.maximum(ready, worker.free + setup)
        if (zone := tables.line.tasks[row].zone) in self._zones:
            earliest = np.maximum(earliest, self._zones[zone][0])
        performed = None if tables.always_performed[row] else tables.performed[row]
        return _Offer(row, worker, performed, ready, setup, earliest)

    def _take(self, offer: _Offer, start: Ticks) -> None:
        tables = self._tables
        row, worker = offer.row, offer.worker
        if self._keep_leads:
            self.leads[row] = Lead(offer.masked(offer.setup), offer.masked(start - worker.free - offer.setup))
        end = manual_end = start + tables.manual[row]
        if tables.has_machine[row]:
            end = manual_end + tables.machine[row]
            worker.machines_end = np.maximum(worker.machines_end, offer.masked(end))
        self._ends[row] = offer.either(end, offer.ready)
        worker.free = offer.either(manual_end, worker.free)
        if tables.forward or tables.backward:
            worker.last = offer.either(self._zero + tables.setup_key[row], worker.last)
        if tables.backward and worker.unstarted is not None:
            worker.first = np.where(worker.unstarted, worker.last, worker.first)
            worker.unstarted = None if offer.performed is None else worker.unstarted & ~offer.performed
        if (zone := tables.line.tasks[row].zone) is not None:
            self._occupy(zone, offer.masked(manual_end))

    def _occupy(self, zone: str, until: Ticks) -> None:
        places = self._zones.setdefault(zone, [self._zero] * self._tables.line.zone_capacity)
        places[0] = np.maximum(places[0], until)
        for index in range(len(places) - 1):
            one, other = places[index : index + 2]
            places[index : index + 2] = np.minimum(one, other), np.maximum(one, other)

    def _close(self, worker: _Worker) -> Cycle:
        setup = self._backward_setup(worker) if self._tables.backward else self._zero
        return Cycle(np.maximum(worker.free - self._opening + setup, worker.machines_end - self._opening), setup)

    def _backward_setup(self, worker: _Worker) -> Times:
        """From the last task on each variant to the first on any. A variant without work has NO_KEY, and so 0."""
        tables = self._tables
        keys = np.flatnonzero(np.bincount(worker.first)).tolist()
        setups = [tables.backward.between(worker.last, key) for key in keys]
        if tables.line.capacity == "each":
            return np.asarray(np.max(setups, axis=0))
        chances = np.bincount(worker.first, tables.shares)
        return np.asarray(sum(chances[key] * setup for key, setup in zip(keys, setups, strict=True)))


def _common_start(offers: Sequence[_Offer]) -> Ticks:
    return np.asarray(np.max([offer.masked(offer.earliest) for offer in offers], axis=0))
