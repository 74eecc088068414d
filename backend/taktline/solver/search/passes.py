"""One pass of the beam, set up for a line and run in small slices."""

from collections.abc import Callable, Generator
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal, TypeVar

import numpy as np

from taktline.solver.bounds import usable_time
from taktline.solver.draft import Draft
from taktline.solver.graph import Graph
from taktline.solver.jit import Flags, Floats, FloatTable, Ints, IntTable, Lists
from taktline.solver.kernels.chance import Chance
from taktline.solver.kernels.floor import Floor, lay
from taktline.solver.kernels.problem import NEVER, OUT, Problem
from taktline.solver.search.beam import Beam, confine, new_beam, widest_beam
from taktline.solver.search.draft_views import steps_by_station
from taktline.solver.search.enumeration import advance_by_enumeration
from taktline.solver.search.floor_fill import FloorFill
from taktline.solver.search.full_fill import advance_full, new_full_fill
from taktline.solver.search.plain_fill import PlainFill, advance_plain
from taktline.solver.search.quests import Aim
from taktline.solver.search.ready import new_ready
from taktline.solver.search.sampling import advance_by_sampling
from taktline.solver.windows import prepare, stations_needed

Answer = TypeVar("Answer")
Work = Generator[int, None, Answer]
"""A computation that pauses often, each time yielding its effort: about nanoseconds, but counted and not timed."""

SLICE = 1_000_000
SET_UP = 500_000
"""The effort of the Python around one pass."""
_MOST_IN_POOL = 2_000_000


@dataclass(frozen=True)
class Recipe:
    """The settings of a pass; `FloorFill` and `Beam` say what they mean."""

    width: int
    budget: int
    brood: int
    value: Floats
    priority: Floats
    mirrored: bool = False
    filling: Literal["enumeration", "sampling", "proof"] = "enumeration"
    keenness: Floats | None = None
    """Set for a fill by subset sums, which only straight plain lines have."""
    station_cost: float = 0.0
    urgency: float = 0.0
    waste_cost: float = 0.0
    lateness_cost: float = 0.0
    noise: float = 0.0


@dataclass(frozen=True)
class Window:
    """Some consecutive stations of a balance, to be filled again with their own tasks, and to end before `end`."""

    draft: Draft
    first: int
    size: int
    end: int

    @cached_property
    def before(self) -> Ints:
        """The steps of the stations before it, in their order."""
        order = steps_by_station(self.draft)
        return order[self.draft.station_of[order] < self.first]

    @cached_property
    def tasks(self) -> Ints:
        """Its own tasks."""
        return np.flatnonzero((self.first <= self.draft.station_of) & (self.draft.station_of < self.first + self.size))

    @cached_property
    def later(self) -> Flags:
        """For each task, whether it comes after the window."""
        return self.draft.station_of >= self.first + self.size


@dataclass(frozen=True)
class Means:
    """What a thread lends to its passes. `memory` is in bytes, for one pass."""

    keys: IntTable
    chance: Chance
    memory: float


@dataclass(frozen=True)
class Pass:
    """A beam, and the kernel that advances it by a quota of effort."""

    beam: Beam
    advance: Callable[[int], int]

    def draft(self, takt: int) -> Draft | None:
        """The best balance of the pass."""
        beam = self.beam
        return Draft(takt, beam.best_order, beam.best_station, beam.best_seat) if beam.best_heads < NEVER else None

    def run(self) -> Work[None]:
        """Advance to the end."""
        yield SET_UP
        while (effort := self.advance(SLICE)) >= SLICE:
            yield effort
        yield effort


def is_plain(problem: Problem) -> bool:
    """Whether the line has one time for each task, and no restriction but precedence."""
    restricted = problem.horizon or len(problem.pairs.partner) or len(problem.limits) or problem.replication
    return problem.variants == 1 and not problem.ordered and not restricted


@dataclass(frozen=True)
class PlainLine:
    """A plain line at one takt; `PlainFill` says what the fields mean."""

    time: Floats
    limit: float
    predecessors: Lists
    successors: Lists
    followers: IntTable
    grain: int
    tail: Ints
    missing_before: Ints
    missing_after: Ints
    weights: FloatTable

    @classmethod
    def of(cls, graph: Graph, time: Floats, takt: int, weights: FloatTable) -> "PlainLine":
        """A whole line with these times, which are no shorter than its mean times."""
        problem, u_line = graph.problem, graph.problem.u_line
        return cls(
            time=time,
            limit=usable_time(problem, takt),
            predecessors=problem.predecessors,
            successors=problem.successors,
            followers=graph.ahead.followers[: 0 if u_line else None],
            grain=problem.grain,
            tail=np.ones(problem.tasks, dtype=np.int64) if u_line else stations_needed(problem, graph.ahead, takt),
            missing_before=np.diff(problem.predecessors.start),
            missing_after=np.diff(problem.successors.start) + (not u_line),
            weights=weights,
        )


def most_steps(times: Floats, capacity: float) -> int:
    """No station with this capacity has more steps."""
    return max(1, int(np.searchsorted(np.cumsum(np.sort(times)), capacity * (1 + 1e-9), side="right")))


def _beam(recipe: Recipe, weights: FloatTable, means: Means, heads: int, steps: int, widest: int) -> Beam:
    about = int(1.3 * weights.sum(axis=0).max()) + 1
    width = min(recipe.width, widest_beam(len(weights), min(heads, about), steps, widest, means.memory))
    return new_beam(
        recipe.value,
        weights,
        means.keys,
        width=width,
        brood=recipe.brood,
        most_heads=heads,
        most_steps=steps,
        widest_station=widest,
        memory=means.memory,
    )


def _confined(line: PlainLine, window: Window) -> PlainLine:
    """The line once the stations before a window are done, with the tasks after it never ready."""
    draft, count = window.draft, len(line.time)
    done = draft.station_of < window.first
    later, earlier = line.predecessors.rows(), line.predecessors.items
    out, back = done & (draft.seat_of == OUT), done & (draft.seat_of != OUT)
    return replace(
        line,
        tail=np.ones(count, dtype=np.int64),
        missing_before=line.missing_before - np.bincount(later[out[earlier]], minlength=count) + (window.later | done),
        missing_after=line.missing_after - np.bincount(earlier[back[later]], minlength=count) + (window.later | done),
    )


def plain_pass(line: PlainLine, recipe: Recipe, heads: int, means: Means, window: Window | None = None) -> Pass:
    """A pass over a plain line, or over a window of it."""
    count, steps = len(line.time), most_steps(line.time, line.limit)
    beam = _beam(recipe, line.weights, means, heads, steps, 1)
    if window:
        line = _confined(line, window)
        confine(beam, window.tasks, 0, window.first)
    load, cursor, stop = np.zeros((3, steps + 2), dtype=np.int64)
    idle, worth, passed = np.zeros((3, steps + 2))
    fill = PlainFill(
        time=line.time,
        limit=line.limit,
        predecessors=line.predecessors,
        successors=line.successors,
        followers=line.followers,
        tail=line.tail,
        ready=new_ready(recipe.priority, (line.missing_before == 0) | (line.missing_after == 0)),
        budget=recipe.budget,
        missing_before=line.missing_before.copy(),
        missing_after=line.missing_after.copy(),
        placed=np.zeros(count, dtype=np.bool_),
        trail=np.zeros(count, dtype=np.int64),
        pool=np.empty(min(count * steps, _MOST_IN_POOL) + 5 * count + 1, dtype=np.int64),
        load=load,
        cursor=cursor,
        stop=stop,
        idle=idle,
        worth=worth,
        passed=passed,
    )
    if recipe.keenness is None:
        return Pass(beam, lambda quota: advance_plain(fill, beam, quota))
    full = new_full_fill(fill, line.grain, recipe.keenness, means.chance)
    return Pass(beam, lambda quota: advance_full(full, beam, quota))


def floor_pass(
    floor: Floor,
    graph: Graph,
    recipe: Recipe,
    aim: Aim,
    weights: FloatTable,
    means: Means,
    window: Window | None = None,
) -> Pass:
    """A pass over any line, or over a window of it. The floor belongs to it until it ends."""
    problem, count = graph.problem, graph.problem.tasks
    possible = prepare(floor, graph, aim.takt, aim.stations)
    floor.missing_before, floor.missing_after = np.diff(problem.predecessors.start), np.diff(problem.successors.start)
    steps = most_steps(problem.mean, floor.widest * floor.timing.limit)
    beam = _beam(recipe, weights, means, aim.heads, steps, floor.widest)
    if possible and window:
        floor.missing_before += window.later
        floor.missing_after += window.later
        possible = lay(floor, window.before, window.draft.station_of, window.draft.seat_of)
        confine(beam, window.tasks, floor.count, window.first)
    if not possible:
        return Pass(beam, lambda quota: 0)
    pairs, replicas = problem.pairs, floor.timing.replicas
    movable = np.full(count, not problem.ordered) & (replicas == replicas.min()) & (pairs.bundle < 0)
    movable[pairs.spans.ravel()] = False
    free = (floor.missing_before == 0) | (problem.u_line & (floor.missing_after == 0))
    load, cursor, stop = np.zeros((3, steps + 2), dtype=np.int64)
    listed = count * problem.seats
    fill = FloorFill(
        floor=floor,
        chance=means.chance,
        priority=recipe.priority,
        ready=new_ready(recipe.priority, free & (floor.timing.station_of[:-1] < 0)),
        candidates=np.zeros(count, dtype=np.int64),
        movable=movable,
        replica_counts=np.unique(replicas),
        budget=recipe.budget,
        thorough=recipe.filling == "proof",
        most_stations=window.end if window else aim.stations,
        station_cost=recipe.station_cost,
        urgency=recipe.urgency,
        waste_cost=recipe.waste_cost,
        lateness_cost=recipe.lateness_cost,
        noise=recipe.noise,
        load=load,
        pool=np.empty(min(listed * steps, _MOST_IN_POOL) + 3 * listed + 1, dtype=np.int64),
        cursor=cursor,
        stop=stop,
        grown=np.zeros(steps + 2, dtype=np.bool_),
        first_step=np.zeros(problem.seats, dtype=np.int64),
        whim=np.zeros(count),
        refused=np.zeros((count, problem.seats), dtype=np.int64),
    )
    advance = advance_by_sampling if recipe.filling == "sampling" else advance_by_enumeration
    return Pass(beam, lambda quota: advance(fill, beam, quota))
