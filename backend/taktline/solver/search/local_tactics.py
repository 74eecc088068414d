"""The tactics that anneal a whole balance toward an aim."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from taktline.solver.draft import Draft
from taktline.solver.jit import Floats
from taktline.solver.kernels.plan import VACANCY, new_plan
from taktline.solver.kernels.problem import NEVER
from taktline.solver.search.annealing import NO_GOAL
from taktline.solver.search.cooling import LONGEST_ANNEALING, best_draft, caps_for, cool, start_annealing
from taktline.solver.search.lanes import Lane
from taktline.solver.search.passes import SET_UP
from taktline.solver.search.quests import Aim
from taktline.solver.search.recipes import log_uniform

_SLICES_PER_NEAR_MISS = 12


def spread(lane: Lane, aim: Aim) -> Draft:
    """All tasks in precedence order, cut into about as many stations as the work needs."""
    problem, bounds = lane.problem, lane.search.bounds
    heads = bounds.heads(aim.takt)
    fewest = bounds.stations(aim.takt, heads)
    most = max(fewest, min(aim.heads, 2 * heads) + 1, problem.horizon) + int(problem.pairs.least.max(initial=0))
    stations = min(aim.stations, int(lane.random.integers(fewest, most + 1)))
    order = np.argsort(problem.rank)
    before = np.cumsum(problem.mean[order] + 1) - problem.mean[order] - 1
    station_of = (before * stations / (problem.mean.sum() + problem.tasks)).astype(np.int64)[problem.rank]
    seat_of = np.maximum(problem.side, 0)
    for lift in range(len(problem.pairs.lifts.start) - 1):
        members = problem.pairs.lifts[lift]
        station_of[members] = station_of[members[0]]
        unsided = members[problem.side[members] < 0]
        seat_of[unsided] = np.setdiff1d(np.arange(problem.seats), problem.side[members])[: len(unsided)]
    station_of[order[-1]] = station_of[order[-1]] if problem.pairs.lift[order[-1]] >= 0 else stations - 1
    return Draft(aim.takt, order, station_of, seat_of)


def _lightest(lane: Lane, loads: NDArray[Any]) -> int:
    return int(np.argmin(loads * lane.random.uniform(1, 1.5, len(loads))))


def shrunk(lane: Lane, draft: Draft, heads: int, aim: Aim) -> Draft:
    """A draft with a light station or operator dissolved into its neighbours, if it has too many for the aim."""
    problem, draft = lane.problem, replace(draft, takt=aim.takt)
    if draft.stations <= aim.stations and heads <= aim.heads:
        return draft
    if draft.stations <= aim.stations and problem.most_heads.max() > 1:
        operators, operator = np.unique(draft.station_of * problem.seats + draft.seat_of, return_inverse=True)
        tasks = np.flatnonzero(operator == _lightest(lane, np.bincount(operator, problem.mean + 1)))
        fellows = operators[operators // problem.seats == draft.station_of[tasks[0]]] % problem.seats
        if len(fellows := fellows[fellows != draft.seat_of[tasks[0]]]):
            seat_of, free = draft.seat_of.copy(), tasks[problem.pairs.lift[tasks] < 0]
            seat_of[free] = lane.random.choice(fellows, len(free))
            return replace(draft, seat_of=seat_of)
    if draft.stations == 1:
        return draft
    loads = np.bincount(draft.station_of, problem.mean + 1)
    return draft.without_station(_lightest(lane, loads[:-1] + loads[1:]))


def repairing(lane: Lane, caps: Floats | None = None) -> Iterator[int]:
    """Force a balance into an aim's shape, and anneal its overloads and broken rules away."""
    problem, turn = lane.problem, 0
    plan, effort = new_plan(problem, 1), 200_000.0 * problem.tasks
    while True:
        yield SET_UP
        turn += 1
        aim, best = lane.aims[-1][turn % len(lane.aims[-1])], lane.search.best
        fresh = best is None or (problem.tasks < 60 and turn % 3 == 0)
        draft = spread(lane, aim) if fresh or best is None else shrunk(lane, best.draft, best.heads, aim)
        limits = caps_for(aim.heads) if caps is None else caps
        stations = min(aim.stations, best.draft.stations) if best and problem.positional else 0
        if (annealing := start_annealing(lane, plan, draft, NO_GOAL, limits, stations)) is None:
            continue
        annealing.evenness = log_uniform(lane, 0.1, 0.6) * problem.ordered
        annealing.toll_growth = log_uniform(lane, 0.001, 0.05) * (lane.random.random() < 0.6)
        typical = float(problem.mean.mean()) / aim.takt + 1e-6
        hot = log_uniform(lane, 0.01, 0.2) * typical
        if len(problem.pairs.partner) + problem.horizon and (fresh or turn % 2):
            hot = log_uniform(lane, 0.03, 0.2)
        for slices, step in enumerate(cool(annealing, hot, hot / 10, effort, lambda: 0.0), 1):
            if best is None and slices % _SLICES_PER_NEAR_MISS == 0:
                lane.missed.append(Draft.of_plan(plan))
            yield step
            if lane.still_wanted(aim) != aim and not annealing.improved:
                break
        else:
            if annealing.improved:
                lane.found.append(best_draft(annealing))
            else:
                effort = min(1.3 * effort, LONGEST_ANNEALING)


def draining(lane: Lane) -> Iterator[int]:
    """`exchange_tactics.gathering` for any line: reward full operators, and charge waiting and setups."""
    problem, plan, effort = lane.problem, new_plan(lane.problem, 1), 1_000_000.0 * lane.problem.tasks
    while True:
        yield SET_UP
        aim, best = lane.aims[-1][0], lane.search.best
        if best is None:
            continue
        if aim.takt != best.draft.takt or aim.stations < best.draft.stations:
            return
        stations = min(aim.stations, best.draft.stations + 1)
        if (annealing := start_annealing(lane, plan, best.draft, VACANCY, caps_for(NEVER), stations)) is None:
            return
        annealing.best, annealing.leeway = best.heads, 0.3
        annealing.thrift = log_uniform(lane, 0.3, 1.5) * problem.ordered
        hot = log_uniform(lane, 0.01, 0.06) * min(1.0, 3 * best.heads / problem.tasks)
        for step in cool(annealing, hot, hot / 8, effort, lane.hurry()):
            if annealing.improved:
                annealing.improved = False
                lane.report(best_draft(annealing), round(annealing.best), aim)
            yield step
        effort = min(2 * effort, LONGEST_ANNEALING)
