"""The tactic for lines with setups: reorder the steps on rough times, and then mend what exact timing shows."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from taktline.solver.draft import Draft, Scored
from taktline.solver.kernels.plan import EXCESS, FAULTS, Plan, new_plan
from taktline.solver.kernels.problem import Problem
from taktline.solver.search.annealing import NO_GOAL
from taktline.solver.search.cooling import LONGEST_ANNEALING, best_draft, caps_for, cool, cooling, start_annealing
from taktline.solver.search.lanes import Lane
from taktline.solver.search.local_tactics import shrunk
from taktline.solver.search.passes import SET_UP, Work
from taktline.solver.search.quests import Aim
from taktline.solver.search.recipes import log_uniform
from taktline.solver.search.sequencing import Sequencing, advance_sequencing


def can_reorder(problem: Problem) -> bool:
    """Whether the line has setups, and rough times tell what a station with one operator can hold."""
    unseen = problem.replication or len(problem.machine) or len(problem.limits) or len(problem.pairs.lifts.items)
    return len(problem.forward) > 0 and not (unseen or problem.sided)


def reordering(lane: Lane) -> Iterator[int]:
    """Anneal the best balance, with one operator at each station, into an aim's shape."""
    problem, turn = lane.problem, 0
    plan, effort = new_plan(problem, 1), 1e6 * problem.tasks
    while True:
        yield SET_UP
        aim, best, turn = lane.aims[-1][turn % len(lane.aims[-1])], lane.search.best, turn + 1
        if best is None:
            continue
        if aim.stations < aim.heads and problem.seats > 1:
            return
        met = False
        for step in _reorder(lane, plan, _single_manned(lane, best, aim), aim, effort):
            yield step
            if met := lane.still_wanted(aim) != aim:
                break
        effort = effort if met else min(effort * 2, LONGEST_ANNEALING)


def _single_manned(lane: Lane, best: Scored, aim: Aim) -> Draft:
    """Where operators share stations, the steps keep their order and are cut into one station for each."""
    problem, draft = lane.problem, replace(best.draft, takt=aim.takt)
    if problem.seats == 1:
        return shrunk(lane, draft, best.heads, aim)
    order = draft.order[np.argsort(draft.station_of[draft.order], kind="stable")]
    operator = draft.station_of * problem.seats + draft.seat_of
    parts = ((problem.mean + 1) / np.sqrt(np.bincount(operator, problem.mean + 1)[operator]))[order]
    station_of = np.zeros_like(order)
    station_of[order] = (np.cumsum(parts) - parts / 2) * min(aim.heads, problem.tasks) / parts.sum()
    return Draft(aim.takt, order, station_of, np.zeros_like(order))


def _reorder(lane: Lane, plan: Plan, draft: Draft, aim: Aim, effort: float) -> Work[None]:
    problem = lane.problem
    if (rough := start_annealing(lane, plan, draft, NO_GOAL, caps_for(aim.heads))) is None:
        return
    for score in (FAULTS, EXCESS):
        plan.totals[score] -= plan.scores[: plan.stations, score].sum()
    rough.proposer.alone = True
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
    exact = start_annealing(lane, plan, Draft.of_plan(plan), NO_GOAL, caps_for(aim.heads))
    if exact is None or (problem.variants == 1 and sequencing.overloaded):
        return
    exact.evenness, exact.toll_growth = thrift / 2, log_uniform(lane, 0.001, 0.01)
    yield from cool(exact, 2 * cold, cold / 2, effort * 0.7, lane.hurry())
    if exact.improved:
        lane.found.append(best_draft(exact))
