"""The tactic for lines with setups: reorder the steps on rough times, and then mend what exact timing shows."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from taktline.solver.draft import Draft, Scored
from taktline.solver.kernels.plan import EXCESS, FAULTS, Plan, new_plan
from taktline.solver.kernels.problem import Problem
from taktline.solver.search.annealing import NO_GOAL
from taktline.solver.search.cooling import LONGEST_ANNEALING, best_draft, caps_for, cool, cooling, start_annealing
from taktline.solver.search.draft_views import draw_stretch, operators_of, steps_by_station
from taktline.solver.search.lanes import Lane
from taktline.solver.search.local_tactics import shrunk
from taktline.solver.search.passes import SET_UP, Work
from taktline.solver.search.proposals import keep_within
from taktline.solver.search.quests import Aim
from taktline.solver.search.recipes import log_uniform
from taktline.solver.search.sequencing import Sequencing, advance_sequencing

_FEWEST_FOR_A_STRETCH = 16
_MENDINGS = 6
_AROUND = 3
_WORTH_MENDING = 0.1


def can_reorder(problem: Problem) -> bool:
    """Whether the line has setups, and rough times tell what a station with one operator can hold."""
    unseen = problem.replication or len(problem.machine) or len(problem.limits) or len(problem.pairs.lifts.items)
    return len(problem.forward) > 0 and not (unseen or problem.sided)


def reordering(lane: Lane) -> Iterator[int]:
    """Anneal a stretch of the best balance, with one operator at each station, into the shape of an aim."""
    problem, turn = lane.problem, 0
    plan, effort = new_plan(problem, 1), 6e5 * problem.tasks
    while True:
        yield SET_UP
        aim, best, turn = lane.aims[-1][turn % len(lane.aims[-1])], lane.search.best, turn + 1
        if best is None:
            continue
        if aim.stations < aim.heads and problem.seats > 1:
            return
        for step in _reorder(lane, plan, *_single_manned(lane, best, aim), aim, effort):
            yield step
            if lane.still_wanted(aim) != aim:
                break
        else:  # A near miss is bad luck, which another try cures better than a longer one.
            near = problem.variants > 1 and plan.totals[EXCESS] < _WORTH_MENDING
            effort = min(effort * (1.05 if near else 1.4), LONGEST_ANNEALING)


def _single_manned(lane: Lane, best: Scored, aim: Aim) -> tuple[Draft, range]:
    """A stretch's steps keep their order, and are cut into a station for each operator that it may have.

    A shorter stretch has less to gain, but anneals sooner and spares the stations that were hard to get right.
    """
    problem, draft = lane.problem, replace(best.draft, takt=aim.takt)
    size = draft.stations
    if aim.takt == best.draft.takt and size >= _FEWEST_FOR_A_STRETCH and lane.random.random() < 0.4:
        size = int(size * lane.random.uniform(0.5, 0.85))
    first = draw_stretch(lane.random, draft, size)
    order = steps_by_station(draft)
    inside = order[(first <= draft.station_of[order]) & (draft.station_of[order] < first + size)]
    operator = operators_of(problem, draft)[inside]
    if (problem.positional and problem.seats == 1) or not len(inside):
        draft = shrunk(lane, draft, best.heads, aim)
        return draft, range(draft.stations)
    heads = int(np.clip(len(np.unique(operator)) + min(aim.heads, aim.stations) - best.heads, 1, len(inside)))
    parts = (problem.mean[inside] + 1) / np.sqrt(np.bincount(operator, problem.mean[inside] + 1)[operator])
    station_of, seat_of = draft.station_of + (heads - size) * (draft.station_of >= first + size), draft.seat_of.copy()
    station_of[inside], seat_of[inside] = first + (np.cumsum(parts) - parts / 2) * heads // parts.sum(), 0
    return Draft(aim.takt, order, station_of, seat_of), range(first, first + heads)


def _reorder(lane: Lane, plan: Plan, draft: Draft, stretch: range, aim: Aim, effort: float) -> Work[None]:
    problem = lane.problem
    if (rough := start_annealing(lane, plan, draft, NO_GOAL, caps_for(aim.heads), stretch.stop)) is None:
        return
    for score in (FAULTS, EXCESS):
        plan.totals[score] -= plan.scores[: plan.stations, score].sum()
    keep_within(rough.proposer, stretch)
    rough.proposer.alone, effort = True, effort * len(rough.proposer.tasks) / problem.tasks
    margin = lane.random.uniform(0, 0.01) * (problem.variants > 1)
    thrift, (times, trial) = log_uniform(lane, 0.15, 0.6), np.zeros((2, plan.stations))
    sequencing = Sequencing(
        proposer=rough.proposer,
        presence=rough.presence,
        limit=plan.timing.limit * (1 - margin),
        thrift=thrift,
        times=times,
        trial=trial,
        tolls=np.zeros(plan.stations),
        toll_growth=log_uniform(lane, 0.0003, 0.004),
        varies=np.ptp(problem.manual, axis=1) > 0,
        above=np.zeros(problem.variants),
    )

    def advance(temperature: float, quota: int) -> int:
        sequencing.temperature = temperature
        return advance_sequencing(sequencing, quota)

    typical = float(problem.mean.mean()) / aim.takt + 1e-9
    hot, cold = log_uniform(lane, 0.04, 0.2) * typical, 0.015 * typical
    for step in cooling(advance, hot, cold, effort, lane.hurry(0.5 if problem.variants > 1 else 1)):
        yield step
        if not step:
            break
    if problem.variants > 1 or not sequencing.overloaded:
        yield from _mend(lane, plan, range(max(0, stretch.start - 1), stretch.stop + 1), aim, 2 * cold, effort / 2)


def _mend(lane: Lane, plan: Plan, stretch: range, aim: Aim, hot: float, effort: float) -> Work[None]:
    """Anneal with exact timing: the whole stretch, and then a few times around the faults, if they lie close."""
    for attempt in range(_MENDINGS):
        if (exact := start_annealing(lane, plan, Draft.of_plan(plan), NO_GOAL, caps_for(aim.heads))) is None:
            return
        keep_within(exact.proposer, stretch)
        if not len(exact.proposer.tasks):
            return
        exact.evenness, exact.toll_growth = log_uniform(lane, 0.08, 0.3), log_uniform(lane, 0.015, 0.1)
        heat = hot * log_uniform(lane, 1, 8) if attempt else hot
        yield from cool(exact, heat, hot / 4, effort / (4 if attempt else 1), lane.hurry())
        if exact.improved:
            lane.found.append(best_draft(exact))
            return
        faulty = np.flatnonzero(plan.scores[: plan.stations, FAULTS])
        if not len(faulty) or faulty[-1] - faulty[0] > 2 * _AROUND or plan.totals[EXCESS] > _WORTH_MENDING:
            return
        stretch = range(max(0, faulty[0] - _AROUND), faulty[-1] + _AROUND + 1)
