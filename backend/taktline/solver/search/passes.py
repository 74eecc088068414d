"""One pass of the beam, set up for a line and run in small slices."""

from collections.abc import Callable, Generator
from dataclasses import dataclass
from typing import Literal, TypeVar

import numpy as np

from taktline.solver.bounds import usable_time
from taktline.solver.draft import Draft
from taktline.solver.graph import Graph
from taktline.solver.jit import Floats, FloatTable, Ints, IntTable, Lists
from taktline.solver.kernels.chance import Chance
from taktline.solver.kernels.floor import Floor
from taktline.solver.kernels.problem import NEVER, Problem
from taktline.solver.search.beam import Beam, new_beam, widest_beam
from taktline.solver.search.enumeration import advance_by_enumeration
from taktline.solver.search.floor_fill import FloorFill
from taktline.solver.search.plain_fill import PlainFill, advance_plain
from taktline.solver.search.quests import Aim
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
    station_cost: float = 0.0
    urgency: float = 0.0
    waste_cost: float = 0.0
    lateness_cost: float = 0.0
    noise: float = 0.0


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
    """A plain line at one takt, or a stretch of one; `PlainFill` says what the fields mean."""

    time: Floats
    limit: float
    predecessors: Lists
    successors: Lists
    followers: IntTable
    whole: Ints
    seniority: Ints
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
            whole=np.arange(problem.tasks),
            seniority=np.argsort(np.argsort(graph.ahead.weight, kind="stable")),
            tail=np.ones(problem.tasks, dtype=np.int64) if u_line else stations_needed(problem, graph.ahead, takt),
            missing_before=np.diff(problem.predecessors.start),
            missing_after=np.diff(problem.successors.start) + (not u_line),
            weights=weights,
        )

    def stretch(self, tasks: Ints, placed: Ints) -> "PlainLine":
        """The line of only these tasks, once the `placed` ones are done; on a U line, those of the outer stations."""
        number = np.full(len(self.time), -1)
        number[tasks] = np.arange(len(tasks))
        done = np.zeros(len(self.time), dtype=np.bool_)
        done[placed] = True
        later, earlier = self.predecessors.rows(), self.predecessors.items
        inside = (number[later] >= 0) & (number[earlier] >= 0)
        one, other = number[earlier[inside]], number[later[inside]]
        return PlainLine(
            time=self.time[tasks],
            limit=self.limit,
            predecessors=Lists.grouped(len(tasks), other, one),
            successors=Lists.grouped(len(tasks), one, other),
            followers=self.followers,
            whole=tasks,
            seniority=self.seniority[tasks],
            tail=np.ones(len(tasks), dtype=np.int64),
            missing_before=(self.missing_before - np.bincount(later[done[earlier]], minlength=len(done)))[tasks],
            missing_after=(self.missing_after - np.bincount(earlier[done[later]], minlength=len(done)))[tasks],
            weights=self.weights[tasks],
        )


def most_steps(times: Floats, capacity: float) -> int:
    """No station with this capacity has more steps."""
    return max(1, int(np.searchsorted(np.cumsum(np.sort(times)), capacity * (1 + 1e-9), side="right")))


def _beam(recipe: Recipe, weights: FloatTable, keys: IntTable, heads: int, steps: int, widest: int) -> Beam:
    about = int(1.3 * weights.sum(axis=0).max()) + 1
    width = min(recipe.width, widest_beam(len(weights), min(heads, about), steps, widest))
    return new_beam(
        recipe.value,
        weights,
        keys,
        width=width,
        brood=recipe.brood,
        most_heads=heads,
        most_steps=steps,
        widest_station=widest,
    )


def plain_pass(line: PlainLine, recipe: Recipe, heads: int, keys: IntTable) -> Pass:
    """A pass over a plain line."""
    count, steps = len(line.time), most_steps(line.time, line.limit)
    by_priority = np.argsort(-recipe.priority, kind="stable")
    beam = _beam(recipe, line.weights, keys, heads, steps, 1)
    load, cursor, stop = np.zeros((3, steps + 2), dtype=np.int64)
    idle, worth, passed = np.zeros((3, steps + 2))
    fill = PlainFill(
        time=line.time,
        limit=line.limit,
        predecessors=line.predecessors,
        successors=line.successors,
        followers=line.followers,
        whole=line.whole,
        seniority=line.seniority,
        tail=line.tail,
        by_priority=by_priority,
        rank=np.argsort(by_priority),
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
    return Pass(beam, lambda quota: advance_plain(fill, beam, quota))


def floor_pass(
    floor: Floor, graph: Graph, recipe: Recipe, aim: Aim, weights: FloatTable, keys: IntTable, chance: Chance
) -> Pass:
    """A pass over any line. The floor belongs to it until it ends."""
    problem, count = graph.problem, graph.problem.tasks
    possible = prepare(floor, graph, aim.takt, aim.stations)
    steps = most_steps(problem.mean, floor.widest * floor.timing.limit)
    beam = _beam(recipe, weights, keys, aim.heads, steps, floor.widest)
    if not possible:
        return Pass(beam, lambda quota: 0)
    pairs, replicas = problem.pairs, floor.timing.replicas
    movable = np.full(count, not problem.ordered) & (replicas == replicas.min()) & (pairs.bundle < 0)
    movable[pairs.spans.ravel()] = False
    by_priority = np.argsort(-recipe.priority, kind="stable")
    load, cursor, stop = np.zeros((3, steps + 2), dtype=np.int64)
    listed = count * problem.seats
    fill = FloorFill(
        floor=floor,
        chance=chance,
        priority=recipe.priority,
        by_priority=by_priority,
        rank=np.argsort(by_priority),
        movable=movable,
        replica_counts=np.unique(replicas),
        budget=recipe.budget,
        thorough=recipe.filling == "proof",
        most_stations=aim.stations,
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
