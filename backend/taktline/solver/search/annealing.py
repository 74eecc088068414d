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
from taktline.solver.search.sequencing import next_toll, rough_time

NO_GOAL = -1
_OVER_CAP = 0.5
_FAULT = 0.03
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
    evenness: float = 0.0  # weight of SQUARES, which also spreads idle time to where it is needed
    hardness: float  # price of invalidity; with a goal it adapts, so that valid balances are met often
    leeway: float  # what the goal may gain by a move: one whose `_least_rise` is too high even so is not timed
    presence: Floats  # task -> the share of the variants that do not skip it
    temperature: float = 0.0
    hardest: float = 1e7
    tolls: Floats  # by station, see `next_toll`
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
    energy = annealing.hardness * invalidity + annealing.thrift * totals[WORK] + annealing.evenness * totals[SQUARES]
    if annealing.goal == NO_GOAL:
        return energy
    scale = min(annealing.caps[HEADS], annealing.plan.problem.tasks) if annealing.goal == SQUARES else 1.0
    return energy + scale * measure(totals, annealing.goal)


@kernel
def _tolled(scores: Floats) -> float:
    """What a station pays its toll on. A fault counts by itself, or a tiny excess would outlast the annealing."""
    return scores[EXCESS] + _FAULT * scores[FAULTS]


@kernel
def _added_tolls(annealing: Annealing) -> float:
    move, added = annealing.move, 0.0
    for touch in range(move.touches):
        station = move.touched[touch]
        added += annealing.tolls[station] * (_tolled(move.plan.scores[station]) - _tolled(move.former_scores[touch]))
    return added


@kernel
def _adapt_prices(annealing: Annealing) -> None:
    if annealing.goal != NO_GOAL:
        factor = 1.05 if 3 * annealing.valid_lately < _ADAPT_EVERY else 0.97
        annealing.hardness, annealing.valid_lately = min(max(annealing.hardness * factor, 1e-4), annealing.hardest), 0
    growth, tolls = annealing.toll_growth, annealing.tolls
    for station in range(len(tolls) if growth else 0):
        tolls[station] = next_toll(tolls[station], growth, annealing.plan.scores[station, FAULTS] > 0)


@kernel
def _least_rise(annealing: Annealing) -> float:
    """About the least that a move adds to the price of excess and of WORK. It costs a fraction of timing the move."""
    plan, problem, move, rise = annealing.plan, annealing.plan.problem, annealing.move, 0.0
    for change in range(0 if problem.replication else move.changes):
        station, earlier = move.journal[change, 1], 0
        while move.journal[earlier, 1] != station:
            earlier += 1
        if earlier < change:
            continue
        price = annealing.hardness * (1 + annealing.tolls[station])
        rise -= price * plan.scores[station, EXCESS] + annealing.thrift * plan.scores[station, WORK]
        rise -= (price - annealing.hardness) * _FAULT * plan.scores[station, FAULTS]
        rise -= annealing.evenness * plan.scores[station, SQUARES]
        for seat in range(1 if problem.u_line else problem.seats):
            time = rough_time(plan, annealing.presence, station, seat) / plan.timing.limit
            excess = max(0.0, time - 1)
            rise += price * excess * (1 + excess) + (annealing.thrift + annealing.evenness * time) * time
        plan.effort += 1 + plan.length[station] // 16
    return rise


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
    step_effort = 70 + plan.timing.step_effort * 2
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
            mended = plan.totals[FAULTS] < move.former_totals[FAULTS]  # A rule, which the estimate does not see.
            promising = mended or _least_rise(annealing) <= bearable + annealing.leeway
            if promising and rescore(move) and plan.totals[HEADS] <= most_heads:
                new_invalidity = _invalidity(annealing)
                new_energy = _energy(annealing, new_invalidity)
                if new_energy - energy + annealing.hardness * _added_tolls(annealing) <= bearable:
                    energy, invalidity = new_energy, new_invalidity
                    continue
        take_move_back(move)
    return effort + plan.effort * step_effort
