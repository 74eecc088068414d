"""Random moves for a plan: shifts, swaps, and shifts of tasks that must stay together or in order."""

import numpy as np

from taktline.solver.jit import Ints, Struct, kernel
from taktline.solver.kernels.chance import Chance, below, uniform
from taktline.solver.kernels.moves import (
    MOST_MOVED,
    Move,
    lift_out,
    phase_of,
    phase_range,
    position_of,
    position_range,
    put_in,
)
from taktline.solver.kernels.plan import FAULTS, Plan
from taktline.solver.kernels.problem import NEVER, NO_WORK, OUT, RETURN
from taktline.solver.kernels.rules import crew_at, has_moved

_LONGEST_TRAIN = 6


class Proposer(Struct):
    """Draws the moves of one annealing."""

    plan: Plan
    move: Move
    chance: Chance
    homesick: bool  # tasks are drawn back to where the starting balance has them
    alone: bool = False  # every task goes to its station's first operator
    tasks: Ints  # those that may be picked
    first: int = 0  # moves keep within these stations; not for a U line
    last: int = NEVER
    train: Ints  # scratch


def new_proposer(move: Move, chance: Chance, *, homesick: bool) -> Proposer:
    """For the plan of that move."""
    train = np.zeros(_LONGEST_TRAIN, dtype=np.int64)
    tasks = np.arange(move.plan.problem.tasks)
    return Proposer(plan=move.plan, move=move, chance=chance, homesick=homesick, tasks=tasks, train=train)


def keep_within(proposer: Proposer, stations: range) -> None:
    """Move only the tasks of these stations, and only among them."""
    station_of = proposer.plan.timing.station_of[:-1]
    proposer.first, proposer.last = stations[0], stations[-1]
    proposer.tasks = np.flatnonzero((stations[0] <= station_of) & (station_of <= stations[-1]))


@kernel
def _open_phases(proposer: Proposer, task: int) -> None:
    move = proposer.move
    phase_range(move, task)
    move.low, move.high = max(move.low, proposer.first), min(move.high, proposer.last)


@kernel
def _cheapest_position(proposer: Proposer, task: int, station: int, seat: int) -> int:
    """A position in range that adds the least setup to its operator's round."""
    plan, problem, move = proposer.plan, proposer.plan.problem, proposer.move
    steps, length, classes, seat_of = (
        plan.steps[station],
        plan.length[station],
        problem.setup_class,
        plan.timing.seat_of,
    )
    first = last = NO_WORK
    for position in range(length):
        if seat_of[steps[position]] == seat:
            first, last = classes[steps[position]] if first == NO_WORK else first, classes[steps[position]]
    own, before, begin, least, low, high = classes[task], NO_WORK, 0, 1e300, move.low, move.high
    for end in range(length + 1):  # Each gap between two of the operator's steps spans the positions `begin` to `end`.
        if end < length and seat_of[steps[end]] != seat:
            continue
        after = classes[steps[end]] if end < length else NO_WORK
        if begin <= move.high and end >= move.low:
            added = problem.backward[own, last] if before == NO_WORK else problem.forward[own, before]
            added += problem.backward[first, own] if after == NO_WORK else problem.forward[after, own]
            added -= problem.backward[first, last] if NO_WORK in (before, after) else problem.forward[after, before]
            if added < least:
                least, low, high = added, max(begin, move.low), min(end, move.high)
        before, begin = after, end + 1
    return low + below(proposer.chance, high - low + 1)


@kernel
def _put(proposer: Proposer, task: int, phase: int, seat: int, position: int) -> bool:
    """Put a lifted task into a phase, if precedence allows. A negative seat or position is chosen here."""
    plan, problem, move = proposer.plan, proposer.plan.problem, proposer.move
    _open_phases(proposer, task)
    if not move.low <= phase <= move.high:
        return False
    station = phase if phase < plan.stations else 2 * plan.stations - 1 - phase
    if problem.u_line:
        seat = OUT if phase < plan.stations else RETURN
    elif problem.side[task] >= 0:
        seat = problem.side[task]
    elif proposer.alone or problem.seats == 1:
        seat = 0
    elif seat < 0:
        seat = below(proposer.chance, crew_at(problem, station))
        if plan.length[station] and uniform(proposer.chance) < 0.8:  # Mostly an operator who is there already.
            seat = plan.timing.seat_of[plan.steps[station, below(proposer.chance, plan.length[station])]]
    position_range(move, task, station)
    if move.low > move.high:
        return False
    if position >= 0 or move.low == move.high:
        position = min(max(position, move.low), move.high)
    elif len(problem.forward) and uniform(proposer.chance) < 0.8:
        position = _cheapest_position(proposer, task, station, seat)
    else:
        position = move.low + below(proposer.chance, move.high - move.low + 1)
    return put_in(move, task, station, seat, position)


@kernel
def _move_bundle(proposer: Proposer, task: int) -> bool:
    """Move all the tasks that must share a station with this one."""
    plan, problem, move, chance = proposer.plan, proposer.plan.problem, proposer.move, proposer.chance
    members = problem.pairs.bundles[problem.pairs.bundle[task]]
    if len(members) > MOST_MOVED:
        return False
    for member in members:
        lift_out(move, member)
    _open_phases(proposer, task)
    phase, turn, previous = move.low + below(chance, move.high - move.low + 1), below(chance, problem.seats), -1
    crew = crew_at(problem, phase)
    for member in members:
        lift = problem.pairs.lift[member]
        joins = lift >= 0 and previous >= 0 and problem.pairs.lift[previous] == lift
        seat = (plan.timing.seat_of[member] + turn) % crew
        if joins and seat == plan.timing.seat_of[previous]:
            seat = (seat + 1) % problem.seats
        if not _put(proposer, member, phase, seat, position_of(plan, previous) + 1 if joins else -1):
            return False
        previous = member
    return True


@kernel
def _move_task(proposer: Proposer, task: int) -> bool:
    """Shift a task, or swap it with one at its new place."""
    plan, problem, move, chance = proposer.plan, proposer.plan.problem, proposer.move, proposer.chance
    home, seat = phase_of(plan, task), plan.timing.seat_of[task]
    _open_phases(proposer, task)
    phase = move.low + below(chance, move.high - move.low + 1)
    wanted = -1
    if proposer.homesick and has_moved(plan.timing, task) and uniform(chance) < 0.5:
        returns = problem.u_line and problem.home_seat[task] == RETURN
        former = 2 * plan.stations - 1 - problem.home[task] if returns else problem.home[task]
        if move.low <= former <= move.high and problem.home[task] < plan.stations:
            phase, wanted = former, problem.home_seat[task] if problem.home_seat[task] < problem.seats else -1
    station = phase if phase < plan.stations else 2 * plan.stations - 1 - phase
    if phase == home and not problem.ordered:
        return False
    other, kind = plan.steps[station, below(chance, plan.length[station])], uniform(chance)
    if kind < 0.4 or plan.length[station] == 0 or other == task:
        lift_out(move, task)
        return _put(proposer, task, phase, wanted, -1)
    exact = kind < 0.6
    position, other_position = position_of(plan, task), position_of(plan, other)
    other_seat = plan.timing.seat_of[other]
    lift_out(move, task)
    lift_out(move, other)
    if not _put(proposer, task, phase, other_seat, other_position if exact else -1):
        return False
    if problem.u_line:  # Either leg of the first task's station will do.
        _open_phases(proposer, other)
        home = home if move.low <= home <= move.high else 2 * plan.stations - 1 - home
    return _put(proposer, other, home, seat, position if exact else -1)


@kernel
def _drag(proposer: Proposer, task: int) -> bool:
    """Shift a task past its range, with the few tasks that stand in its way."""
    plan, problem, chance, train = proposer.plan, proposer.plan.problem, proposer.chance, proposer.train
    home, phases = phase_of(plan, task), plan.stations * (2 if problem.u_line else 1)
    phase = below(chance, phases) if proposer.homesick and uniform(chance) < 0.5 else home + below(chance, 5) - 2
    if phase == home or not 0 <= phase < phases:
        return False
    size, done, train[0] = 1, 0, task
    lift_out(proposer.move, task)
    while done < size:
        for other in problem.successors[train[done]] if phase > home else problem.predecessors[train[done]]:
            if plan.timing.station_of[other] >= 0 and (phase - phase_of(plan, other)) * (phase - home) > 0:
                if size == len(train):
                    return False
                lift_out(proposer.move, other)
                train[size], size = other, size + 1
        done += 1
    car, seat = 0, -1
    while car < size and _put(proposer, train[car], phase, seat, -1):
        car, seat = car + 1, plan.timing.seat_of[train[car]]
    return car == size


@kernel
def _shift_run(proposer: Proposer, task: int) -> bool:
    """Shift some consecutive steps of one operator, which keeps the setups between them."""
    plan, move, chance, train = proposer.plan, proposer.move, proposer.chance, proposer.train
    station, size, most = plan.timing.station_of[task], 0, 2 + below(chance, len(train) - 1)
    for position in range(position_of(plan, task), plan.length[station]):
        if size < most and plan.timing.seat_of[plan.steps[station, position]] == plan.timing.seat_of[task]:
            train[size], size = plan.steps[station, position], size + 1
    low, high = 0, plan.stations - 1
    for car in range(size):
        lift_out(move, train[car])
    for car in range(size):
        _open_phases(proposer, train[car])
        low, high = max(low, move.low), min(high, move.high)
    phase, seat, position = low + below(chance, high - low + 1), -1, -1
    for car in range(size):
        if not _put(proposer, train[car], phase, seat, position):
            return False
        seat, position = plan.timing.seat_of[train[car]], position_of(plan, train[car]) + 1
    return True


@kernel
def _pick(proposer: Proposer) -> int:
    """Any task; but more often one of a station at fault, and one that has moved where moves count."""
    plan = proposer.plan
    task = proposer.tasks[below(proposer.chance, len(proposer.tasks))]
    for _ in range(3 if plan.totals[FAULTS] else 0):
        if plan.scores[plan.timing.station_of[task], FAULTS]:
            break
        task = proposer.tasks[below(proposer.chance, len(proposer.tasks))]
    if proposer.homesick and uniform(proposer.chance) < 0.5:
        for _ in range(20):
            if has_moved(plan.timing, task):
                break
            task = proposer.tasks[below(proposer.chance, len(proposer.tasks))]
    return task


@kernel
def propose(proposer: Proposer) -> bool:
    """Change the plan, within a move that has begun. False if the change is impossible and must be taken back."""
    task, kind = _pick(proposer), uniform(proposer.chance)
    if proposer.plan.problem.pairs.bundle[task] >= 0 and kind < 0.6:
        return _move_bundle(proposer, task)
    if kind < 0.2 and proposer.plan.problem.ordered:
        return _shift_run(proposer, task)
    return _drag(proposer, task) if kind > 0.9 else _move_task(proposer, task)
