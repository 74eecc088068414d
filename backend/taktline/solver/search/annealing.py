"""Simulated annealing on a whole balance, with the moves of `proposals`.

It lowers one goal, may pass through invalid balances at a price, and keeps the best valid one that it meets. With no
goal it is a repair: it looks for any valid balance within the caps.
"""

import math

from taktline.solver.jit import Floats, Ints, Struct, kernel
from taktline.solver.kernels.chance import Chance, uniform
from taktline.solver.kernels.moves import (
    Move,
    begin_move,
    rescore,
    take_move_back,
)
from taktline.solver.kernels.plan import EXCESS, FAULTS, HEADS, SCORES, SQUARES, VACANCY, WORK, Plan, copy_plan
from taktline.solver.search.proposals import Proposer, propose

NO_GOAL = -1
_OVER_CAP = 0.5
_ADAPT_EVERY = 256


class Annealing(Struct):
    """The state of one annealing."""

    plan: Plan
    move: Move
    proposer: Proposer
    chance: Chance
    goal: int  # a score, or NO_GOAL
    caps: Floats  # score -> the most that it may be; for SQUARES, per head
    fewest_heads: int
    thrift: float  # weight of WORK: less waiting and setup makes room
    hardness: float  # price of invalidity; with a goal it adapts, so that valid balances are met often
    leeway: float  # a move whose work alone costs this much more than can be accepted is not timed
    temperature: float = 0.0
    hardest: float = 1e7
    tolls: Floats  # station -> a surcharge on its excess, which grows while it stays at fault, and drives the excess on
    toll_growth: float = 0.0
    valid_lately: int = 0
    moves: int = 0
    best: float  # the goal's value in the best valid balance
    improved: bool = False
    best_order: Ints
    best_station: Ints
    best_seat: Ints


@kernel
def measure(totals: Floats, score: int) -> float:
    """A score as a goal sees it."""
    return totals[SQUARES] / max(totals[HEADS], 1.0) if score == SQUARES else totals[score]


@kernel
def _invalidity(annealing: Annealing) -> float:
    totals = annealing.plan.totals
    invalidity = max(totals[EXCESS], 1e-9) if totals[FAULTS] else 0.0
    invalidity += _OVER_CAP * max(0.0, annealing.fewest_heads - totals[HEADS])
    for score in range(HEADS, SCORES):
        invalidity += _OVER_CAP * max(0.0, measure(totals, score) - annealing.caps[score])
    return invalidity


@kernel
def _energy(annealing: Annealing, invalidity: float) -> float:
    totals = annealing.plan.totals
    energy = annealing.hardness * invalidity + annealing.thrift * totals[WORK]
    if annealing.goal == NO_GOAL:
        return energy
    scale = min(annealing.caps[HEADS], annealing.plan.problem.tasks) if annealing.goal == SQUARES else 1.0
    return energy + scale * measure(totals, annealing.goal)


@kernel
def _added_tolls(annealing: Annealing) -> float:
    move, added = annealing.move, 0.0
    for touch in range(move.touches):
        station = move.touched[touch]
        added += annealing.tolls[station] * (move.plan.scores[station, EXCESS] - move.former_scores[touch, EXCESS])
    return added


@kernel
def _adapt_prices(annealing: Annealing) -> None:
    if annealing.goal != NO_GOAL:
        factor = 1.05 if 3 * annealing.valid_lately < _ADAPT_EVERY else 0.97
        annealing.hardness, annealing.valid_lately = min(max(annealing.hardness * factor, 1e-4), annealing.hardest), 0
    growth, tolls = annealing.toll_growth, annealing.tolls
    for station in range(len(tolls) if growth else 0):
        at_fault = annealing.plan.scores[station, FAULTS] > 0
        tolls[station] = (
            min(tolls[station] + growth * (1 + tolls[station]), 1e3) if at_fault else tolls[station] * (1 - growth / 2)
        )


@kernel
def _certain_excess(move: Move, tolls: Floats) -> float:
    """What a move adds to the excess at the least, from the mean work of the operators who got a task."""
    plan, problem = move.plan, move.plan.problem
    added, counted = 0.0, -1
    for change in range(0 if problem.replication or move.changes > 4 else move.changes):
        task, station, seat, _ = move.journal[change]
        if task < 0:
            work = 0.0
            for position in range(plan.length[station]):
                step = plan.steps[station, position]
                work += problem.mean[step] * (problem.u_line or plan.timing.seat_of[step] == seat)
            excess = max(0.0, work / plan.timing.limit - 1)
            added += excess * (1 + excess) * (1 + tolls[station])
        if station != counted and change < 2:
            added, counted = added - plan.scores[station, EXCESS] * (1 + tolls[station]), station
    return added


@kernel
def _keep_if_best(annealing: Annealing) -> None:
    goal = HEADS if annealing.goal == VACANCY else annealing.goal
    value = 0.0 if goal == NO_GOAL else measure(annealing.plan.totals, goal)
    if value < annealing.best - 1e-9:
        annealing.best, annealing.improved = value, True
        copy_plan(annealing.plan, annealing.best_order, annealing.best_station, annealing.best_seat)


@kernel
def anneal(annealing: Annealing, quota: int) -> int:
    """Move until the effort reaches the quota, or a repair succeeds. Returns the effort."""
    plan, problem, move, chance = annealing.plan, annealing.plan.problem, annealing.move, annealing.chance
    step_effort = 70 + plan.timing.step_effort
    invalidity = _invalidity(annealing)
    energy, effort, plan.effort = _energy(annealing, invalidity), 0, 0
    while effort + plan.effort * step_effort < quota:
        if invalidity == 0:
            _keep_if_best(annealing)
            if annealing.goal == NO_GOAL:
                break
        effort += 450
        annealing.moves += 1
        annealing.valid_lately += invalidity == 0
        if annealing.moves % _ADAPT_EVERY == 0:
            _adapt_prices(annealing)
            energy = _energy(annealing, invalidity)
        begin_move(move)
        if propose(annealing.proposer):
            bearable = -annealing.temperature * math.log(1 - uniform(chance))
            most_heads = max(plan.totals[HEADS], annealing.caps[HEADS] + (problem.replication != 0) * problem.tasks)
            promising = annealing.hardness * _certain_excess(move, annealing.tolls) <= bearable + annealing.leeway
            if promising and rescore(move) and plan.totals[HEADS] <= most_heads:
                new_invalidity = _invalidity(annealing)
                new_energy = _energy(annealing, new_invalidity)
                if new_energy - energy + annealing.hardness * _added_tolls(annealing) <= bearable:
                    energy, invalidity = new_energy, new_invalidity
                    continue
        take_move_back(move)
    return effort + plan.effort * step_effort
