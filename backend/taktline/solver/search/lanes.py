"""The threads of `auto`, and how they take turns without letting timing decide anything.

Each thread is a lane with its own random numbers. In a round every lane spends the same effort on the same tactic; only
then are their findings merged, in the order of the lanes. So a seed and a thread count fix a search's whole course.
"""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace
from functools import lru_cache, partial

import numpy as np

from taktline.solver.draft import Draft
from taktline.solver.graph import Graph
from taktline.solver.jit import FloatTable
from taktline.solver.kernels.floor import Floor, new_floor
from taktline.solver.search.passes import (
    SET_UP,
    SLICE,
    Means,
    Pass,
    PlainLine,
    Recipe,
    Window,
    Work,
    floor_pass,
    is_plain,
    plain_pass,
)
from taktline.solver.search.quests import Aim, Quest
from taktline.solver.session import Search

BOLDNESS = (0.7, 0.4, 0.15, 0.03, 0.0)
_FIRST_ROUND, _LONGEST_ROUND = 2_000_000, 30_000_000
_HEAD_START = 1000
_MEMORY = 400e6
"""Bytes for the passes of one tactic, over all threads."""


class Lane:
    """One thread's share of a search. It reads the search, and changes nothing outside itself."""

    def __init__(self, search: Search, number: int) -> None:
        self.search, self.number, self.problem = search, number, search.problem
        self.random, self.chance = search.random(number, 0), search.chance(number, 1)
        self.plain = is_plain(search.problem)
        self.graphs = [search.graph, search.graph.mirrored()] if search.graph.reversible else [search.graph]
        keys = self.random.integers(-(2**63), 2**63, (search.problem.tasks, 2))
        self.means = Means(keys, self.chance, _MEMORY / max(2, search.threads))
        self.weights: Callable[[int], FloatTable] = lru_cache(32)(search.bounds.weightings)
        self.plain_line: Callable[[int, bool], PlainLine] = lru_cache(32)(self._plain_line)
        self.aims: list[list[Aim]] = []
        """The quest's aims at each `BOLDNESS`."""
        self.until = search.clock.limit
        """When the present goal's time is up."""
        self.found: list[Draft] = []
        self.missed: list[Draft] = []
        self.refuted: list[Aim] = []
        self._floors: dict[tuple[str, bool], Floor] = {}

    def _plain_line(self, takt: int, mirrored: bool) -> PlainLine:
        return PlainLine.of(self.graphs[mirrored], self.search.bounds.least_times, takt, self.weights(takt))

    def start_pass(
        self, user: str, recipe: Recipe, aim: Aim, *, relaxed: bool = False, window: Window | None = None
    ) -> Pass:
        """A pass for an aim; `relaxed` treats the line as plain.

        Passes of one `user` share a floor, and a tactic may be paused in one: so each has a name of its own.
        """
        if self.plain or relaxed:
            line = self.plain_line(aim.takt, recipe.mirrored)
            return plain_pass(line, recipe, min(aim.heads, aim.stations), self.means, window)
        graph: Graph = self.graphs[recipe.mirrored]
        if (user, recipe.mirrored) not in self._floors:
            self._floors[user, recipe.mirrored] = new_floor(graph.problem, aim.takt)
        floor = self._floors[user, recipe.mirrored]
        return floor_pass(floor, graph, recipe, aim, self.weights(aim.takt), self.means, window)

    def hurry(self, share: float = 1.0) -> Callable[[], float]:
        """For an annealing that begins now: the part of its way that must be behind it, to end within that
        share of the time that is left.

        It stays below the way of one that ends early, so that only a run that is short of time depends on the clock.
        """
        clock, began, until = self.search.clock, self.search.clock.used(), self.until
        span = max(share * (until - began), 1e-9)
        return lambda: 1.0 if clock.cancel.is_set() else 1.28 * (clock.used() - began) / span - 0.25

    def report(self, draft: Draft, heads: int, aim: Aim) -> None:
        """Hand in a valid draft, if it meets what is left of an aim."""
        wanted = self.still_wanted(aim)
        if wanted and heads <= wanted.heads and draft.stations <= wanted.stations:
            self.found.append(draft)

    def still_wanted(self, aim: Aim) -> Aim | None:
        """What is left of an aim now that the quest has moved on."""
        for wanted in self.aims[-1]:
            if wanted.stations >= aim.stations and wanted.takt == aim.takt:
                return replace(aim, heads=min(aim.heads, wanted.heads))
            if wanted.stations >= aim.stations and wanted.takt > aim.takt and wanted.heads >= aim.heads:
                return aim
        return None

    def pursue(self, user: str, recipe: Recipe, aim: Aim, *, relaxed: bool = False) -> Work[bool | None]:
        """Run a pass and report what it finds or proves. True for a balance, None if the aim is settled without."""
        going = self.start_pass(user, recipe, aim, relaxed=relaxed)
        beam = going.beam
        yield SET_UP
        while (effort := going.advance(SLICE)) >= SLICE:
            yield effort
            if (wanted := self.still_wanted(aim)) is None:
                return None
            aim, beam.most_heads = wanted, min(beam.most_heads, wanted.heads)
            if recipe.filling == "proof" and not beam.exact:
                return False
        draft = going.draft(aim.takt)
        if draft and not relaxed:
            self.found.append(draft.mirrored() if recipe.mirrored else draft)
        if beam.exact:
            self.refuted.append(replace(aim, heads=min(aim.heads, beam.best_heads - 1) if draft else aim.heads))
        yield effort
        return True if draft else (None if beam.exact else False)

    def spend(self, tactic: Iterator[int], quota: int) -> int:
        """Go on with a tactic for one round. Returns the effort; 0 once the tactic has nothing more to try."""
        spent = 1
        for effort in tactic:
            spent += effort
            if spent > quota or self.found or self.refuted:
                return spent
        return 0


Tactic = Callable[[Lane], Iterator[int]]


def hunt(
    lanes: list[Lane],
    quest: Quest,
    tactics: Mapping[Tactic, float],
    until: float | None = None,
    patience: float = np.inf,
) -> None:
    """Share the effort among the tactics by weight, until the quest ends, time is up, or patience runs out.

    The first tactic has a head start in finding any balance. One that improves the balance gets its next turns sooner.
    One that has ended starts again when the aims change.
    """
    search = lanes[0].search
    going: dict[Tactic, list[Iterator[int]]] = {}
    spent, quota, waited, changed = dict.fromkeys(tactics, 0.0), _FIRST_ROUND, 0, True
    aims: list[list[Aim]] = []
    for lane in lanes:
        lane.until = until or search.clock.limit
    while True:
        if changed and (latest := [quest.aims(boldness) for boldness in BOLDNESS]) != aims:
            aims, least = latest, min((spent[tactic] for tactic in going), default=0.0)
            for tactic in [tactic for tactic in tactics if tactic not in going]:
                going[tactic], spent[tactic] = [tactic(lane) for lane in lanes], max(spent[tactic], least)
            for lane in lanes:
                lane.aims = aims
        if not aims[-1] or not going or waited > patience or not search.running(until if search.best else None):
            return
        tactic = min(going, key=spent.__getitem__)
        effort = play_round(lanes, going[tactic], quota)
        if not effort:
            del going[tactic]
        changed = any(lane.found or lane.refuted for lane in lanes)
        improved = merge(lanes, quest)
        head_start = (
            search.best is None
            and tactic is next(iter(tactics))
            and waited < _HEAD_START * search.problem.tasks * (100 + search.problem.variants)
        )
        spent[tactic] += effort / tactics[tactic] * (0 if head_start else 0.1 if improved else 1)
        waited, quota = 0 if improved else waited + effort, min(int(quota * 1.1), _LONGEST_ROUND)


def play_round(lanes: list[Lane], works: list[Iterator[int]], quota: int) -> int:
    """Let each lane go on with its work, and count the effort; 0 once all have ended."""
    search = lanes[0].search
    effort = max(search.parallel([partial(lane.spend, work, quota) for lane, work in zip(lanes, works, strict=True)]))
    search.clock.effort += effort
    return effort


def merge(lanes: list[Lane], quest: Quest | None = None) -> bool:
    """Hand the lanes' findings to the search, and say whether its best balance improved."""
    improved = False
    for lane in lanes:
        for draft in lane.found:
            improved |= lane.search.offer(draft)
        for draft in lane.missed:
            lane.search.near_miss(draft)
        for aim in lane.refuted:
            if quest:
                quest.refute(aim)
        lane.found, lane.missed, lane.refuted = [], [], []
    return improved
