"""Simulated annealing on a whole balance, with shift and swap moves.

It lowers one goal, may pass through invalid balances at a price, and keeps the best valid one that it meets. With no
goal it is a repair: it looks for any valid balance within the caps.
"""

import math

from taktline.solver.jit import Floats, Ints, Struct, kernel
from taktline.solver.kernels.chance import Chance, below, uniform
from taktline.solver.kernels.moves import (
    MOST_MOVED,
    Move,
    begin_move,
    lift_out,
    phase_of,
    phase_range,
    position_of,
    position_range,
    put_in,
    rescore,
    take_move_back,
)
from taktline.solver.kernels.plan import EXCESS, FAULTS, HEADS, SCORES, SQUARES, WORK, Plan, copy_plan
from taktline.solver.kernels.problem import OUT, RETURN
from taktline.solver.kernels.rules import crew_at

NO_GOAL = -1
_OVER_CAP = 0.5
_ADAPT_EVERY = 256


class Annealing(Struct):
    """The state of one annealing."""

    plan: Plan
    move: Move
    chance: Chance
    goal: int  # a score, or NO_GOAL
    caps: Floats  # score -> the most that it may be; for SQUARES, per head
    fewest_heads: int
    thrift: float  # weight of WORK in a repair: less waiting and setup makes room
    hardness: float  # price of invalidity; with a goal it adapts, so that valid balances are met often
    temperature: float = 0.0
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
    if annealing.goal == NO_GOAL:
        return invalidity + annealing.thrift * totals[WORK]
    scale = min(annealing.caps[HEADS], annealing.plan.problem.tasks) if annealing.goal == SQUARES else 1.0
    return annealing.hardness * invalidity + scale * measure(totals, annealing.goal)


@kernel
def _cheapest_position(annealing: Annealing, task: int, station: int) -> int:
    """For a station with one operator: the position in range that adds the least setup."""
    plan, problem, move = annealing.plan, annealing.plan.problem, annealing.move
    steps, length, classes = plan.steps[station], plan.length[station], problem.setup_class
    own, best, least = classes[task], move.low, 1e300
    for position in range(move.low, move.high + 1):
        before, after = classes[steps[(position if position else length) - 1]], classes[steps[position % length]]
        inner = 0 < position < length
        added = (problem.forward if position else problem.backward)[own, before]
        added += (problem.forward if position < length else problem.backward)[after, own]
        added -= (problem.forward if inner else problem.backward)[after, before]
        if added < least:
            best, least = position, added
    return best


@kernel
def _put(annealing: Annealing, task: int, phase: int, seat: int, position: int) -> bool:
    """Put a lifted task into a phase, if precedence allows. A negative seat or position is chosen here."""
    plan, problem, move = annealing.plan, annealing.plan.problem, annealing.move
    phase_range(move, task)
    if not move.low <= phase <= move.high:
        return False
    station = phase if phase < plan.stations else 2 * plan.stations - 1 - phase
    if problem.u_line:
        seat = OUT if phase < plan.stations else RETURN
    elif problem.side[task] >= 0:
        seat = problem.side[task]
    elif seat < 0:
        seat = below(annealing.chance, crew_at(problem, station))
    position_range(move, task, station)
    if move.low > move.high:
        return False
    if position >= 0 or move.low == move.high:
        position = min(max(position, move.low), move.high)
    elif problem.seats == 1 and len(problem.forward) and uniform(annealing.chance) < 0.8:
        position = _cheapest_position(annealing, task, station)
    else:
        position = move.low + below(annealing.chance, move.high - move.low + 1)
    return put_in(move, task, station, seat, position)


@kernel
def _move_bundle(annealing: Annealing, task: int) -> bool:
    """Move all the tasks that must share a station with this one."""
    plan, problem, move, chance = annealing.plan, annealing.plan.problem, annealing.move, annealing.chance
    members = problem.pairs.bundles[problem.pairs.bundle[task]]
    if len(members) > MOST_MOVED:
        return False
    for member in members:
        lift_out(move, member)
    phase_range(move, task)
    phase, turn, previous = move.low + below(chance, move.high - move.low + 1), below(chance, problem.seats), -1
    crew = crew_at(problem, phase)
    for member in members:
        lift = problem.pairs.lift[member]
        joins = lift >= 0 and previous >= 0 and problem.pairs.lift[previous] == lift
        seat = (plan.timing.seat_of[member] + turn) % crew
        if joins and seat == plan.timing.seat_of[previous]:
            seat = (seat + 1) % problem.seats
        if not _put(annealing, member, phase, seat, position_of(plan, previous) + 1 if joins else -1):
            return False
        previous = member
    return True


@kernel
def _move_task(annealing: Annealing, task: int) -> bool:
    """Shift a task, or swap it with one at its new place."""
    plan, problem, move, chance = annealing.plan, annealing.plan.problem, annealing.move, annealing.chance
    home, seat = phase_of(plan, task), plan.timing.seat_of[task]
    phase_range(move, task)
    phase = move.low + below(chance, move.high - move.low + 1)
    station = phase if phase < plan.stations else 2 * plan.stations - 1 - phase
    if phase == home and not problem.ordered:
        return False
    other, kind = plan.steps[station, below(chance, plan.length[station])], uniform(chance)
    if kind < 0.4 or plan.length[station] == 0 or other == task:
        lift_out(move, task)
        return _put(
            annealing, task, phase, plan.timing.seat_of[other] if kind < 0.3 and plan.length[station] else -1, -1
        )
    exact = kind < 0.6
    position, other_position = position_of(plan, task), position_of(plan, other)
    other_seat = plan.timing.seat_of[other]
    lift_out(move, task)
    lift_out(move, other)
    if not _put(annealing, task, phase, other_seat, other_position if exact else -1):
        return False
    if problem.u_line:  # Either leg of the first task's station will do.
        phase_range(move, other)
        home = home if move.low <= home <= move.high else 2 * plan.stations - 1 - home
    return _put(annealing, other, home, seat, position if exact else -1)


@kernel
def _pick(annealing: Annealing) -> int:
    """Any task; but while the balance is invalid, more often one of a station at fault."""
    plan = annealing.plan
    task = below(annealing.chance, plan.problem.tasks)
    for _ in range(3 if plan.totals[FAULTS] else 0):
        if plan.scores[plan.timing.station_of[task], FAULTS]:
            break
        task = below(annealing.chance, plan.problem.tasks)
    return task


@kernel
def _keep_if_best(annealing: Annealing) -> None:
    value = 0.0 if annealing.goal == NO_GOAL else measure(annealing.plan.totals, annealing.goal)
    if value < annealing.best - 1e-9:
        annealing.best, annealing.improved = value, True
        copy_plan(annealing.plan, annealing.best_order, annealing.best_station, annealing.best_seat)


@kernel
def anneal(annealing: Annealing, quota: int) -> int:
    """Move until the effort reaches the quota, or a repair succeeds. Returns the effort."""
    plan, problem, move, chance = annealing.plan, annealing.plan.problem, annealing.move, annealing.chance
    step_effort = 45 + (60 + 8 * problem.variants if problem.ordered and problem.variants > 1 else problem.variants)
    invalidity = _invalidity(annealing)
    energy, effort, plan.effort = _energy(annealing, invalidity), 0, 0
    while effort + plan.effort * step_effort < quota:
        if invalidity == 0:
            _keep_if_best(annealing)
            if annealing.goal == NO_GOAL:
                break
        effort += 200
        annealing.moves += 1
        annealing.valid_lately += invalidity == 0
        if annealing.moves % _ADAPT_EVERY == 0:
            factor = 1.05 if 3 * annealing.valid_lately < _ADAPT_EVERY else 0.97
            annealing.hardness, annealing.valid_lately = min(max(annealing.hardness * factor, 1e-4), 1e7), 0
            energy = _energy(annealing, invalidity)
        begin_move(move)
        task = _pick(annealing)
        bundled = problem.pairs.bundle[task] >= 0 and uniform(chance) < 0.6
        if (_move_bundle(annealing, task) if bundled else _move_task(annealing, task)) and rescore(move):
            new_invalidity = _invalidity(annealing)
            new_energy = _energy(annealing, new_invalidity)
            if new_energy - energy <= -annealing.temperature * math.log(1 - uniform(chance)):
                energy, invalidity = new_energy, new_invalidity
                continue
        take_move_back(move)
    return effort + plan.effort * step_effort
