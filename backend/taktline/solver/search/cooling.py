"""Starting an annealing from a draft, and leading it from hot to cold."""

from collections.abc import Callable

import numpy as np

from taktline.solver.draft import Draft
from taktline.solver.jit import Floats
from taktline.solver.kernels.moves import new_move
from taktline.solver.kernels.plan import HEADS, MOVES, SCORES, Plan
from taktline.solver.kernels.timing import limit_at
from taktline.solver.search.annealing import NO_GOAL, Annealing, anneal
from taktline.solver.search.lanes import Lane
from taktline.solver.search.passes import SLICE, Work, most_steps
from taktline.solver.search.proposals import new_proposer
from taktline.solver.windows import widest_station

LONGEST_ANNEALING = 1e13
_UNCAPPED = 1e300


def caps_for(heads: int) -> Floats:
    """Caps on the head count alone."""
    caps = np.full(SCORES, _UNCAPPED)
    caps[HEADS] = heads
    return caps


def start_annealing(
    lane: Lane, plan: Plan, draft: Draft, goal: int, caps: Floats, stations: int = 0
) -> Annealing | None:
    """An annealing from a draft, on at least that many stations. None if the draft breaks up a synchronous group."""
    problem = lane.problem
    capacity = widest_station(problem, draft.takt) * limit_at(problem, draft.takt)
    crowd = int(np.bincount(draft.station_of).max())
    if not draft.load(plan, stations, min(problem.tasks, max(crowd, most_steps(problem.mean, 2 * capacity)) + 4)):
        return None
    order, station_of, seat_of = np.zeros((3, problem.tasks), dtype=np.int64)
    move = new_move(plan)
    return Annealing(
        plan=plan,
        move=move,
        proposer=new_proposer(move, lane.chance, homesick=goal == MOVES),
        chance=lane.chance,
        goal=goal,
        caps=caps,
        fewest_heads=lane.search.goal.fewest_operators if goal != NO_GOAL else 0,
        thrift=0.0,
        hardness=1.0 if goal == NO_GOAL else 10.0,
        leeway=0.0 if goal == NO_GOAL else 2.0,
        presence=np.where(problem.universal, 1.0, (problem.total > 0) @ problem.shares),
        tolls=np.zeros(plan.stations),
        best=_UNCAPPED,
        best_order=order,
        best_station=station_of,
        best_seat=seat_of,
    )


def cooling(
    advance: Callable[[float, int], int], hot: float, cold: float, effort: float, hurry: Callable[[], float]
) -> Work[None]:
    """Anneal from one temperature to another. `hurry` gives a part of the way that must be behind by now."""
    spent = 0
    while (way := max(spent / effort, hurry())) < 1:
        spent += (step := advance(hot * (cold / hot) ** way, int(min(SLICE, effort / 64 + 1))))
        yield step


def cool(annealing: Annealing, hot: float, cold: float, effort: float, hurry: Callable[[], float]) -> Work[None]:
    """`cooling` for a plan. A repair ends when it has succeeded."""

    def advance(temperature: float, quota: int) -> int:
        annealing.temperature = temperature
        return anneal(annealing, quota)

    for step in cooling(advance, hot, cold, effort, hurry):
        yield step
        if annealing.goal == NO_GOAL and annealing.improved:
            return


def best_draft(annealing: Annealing) -> Draft:
    """The best valid balance of an annealing that has `improved`."""
    takt = int(annealing.plan.timing.takt)
    return Draft(takt, annealing.best_order.copy(), annealing.best_station.copy(), annealing.best_seat.copy())
