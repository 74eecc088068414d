"""Look-ahead for construction: the last station at which each unplaced task can still go.

Fixed stations, `together`, distances and the length of the line all become due stations, which a task hands on to
its predecessors. So a tight rule steers the construction, instead of failing it at the end.
"""

import numpy as np

from taktline.solver.jit import Floats, Ints, IntTable, Struct, kernel
from taktline.solver.kernels.problem import NEVER, Problem
from taktline.solver.kernels.timing import Timing


class Dues(Struct):
    """Due stations, with a trail to take changes back."""

    due: Ints
    earliest: Ints
    tasks_owed: Ints  # station -> unplaced tasks that are due there
    work_owed: Floats  # and their mean time
    last: int = -1  # no task is due after this station
    trail: IntTable  # [change, (task, former due)]
    changes: int = 0
    spare_changes: int  # handing on stops here, so that the trail has room for every due that a rule sets itself


def new_dues(problem: Problem, stations: int) -> Dues:
    """Dues for a line of at most that many stations."""
    direct = len(problem.pairs.partner) + len(problem.pairs.gaps) + problem.tasks
    spare = direct + 8 * problem.tasks
    return Dues(
        due=np.full(problem.tasks, NEVER),
        earliest=np.zeros(problem.tasks, dtype=np.int64),
        tasks_owed=np.zeros(stations, dtype=np.int64),
        work_owed=np.zeros(stations),
        trail=np.zeros((spare + direct, 2), dtype=np.int64),
        spare_changes=spare,
    )


@kernel
def owe(dues: Dues, problem: Problem, task: int, sign: int) -> None:
    """Count a task as owed at its due station (1), or no longer (-1)."""
    if dues.due[task] < NEVER:
        dues.tasks_owed[dues.due[task]] += sign
        dues.work_owed[dues.due[task]] += sign * problem.mean[task]


@kernel
def _move_due(dues: Dues, problem: Problem, task: int, station: int) -> None:
    owe(dues, problem, task, -1)
    dues.due[task] = station
    owe(dues, problem, task, 1)


@kernel
def _lower(dues: Dues, timing: Timing, task: int, station: int) -> None:
    if timing.station_of[task] < 0 and station < dues.due[task]:
        dues.trail[dues.changes, 0], dues.trail[dues.changes, 1] = task, dues.due[task]
        dues.changes += 1
        _move_due(dues, timing.problem, task, station)


@kernel
def make_due(dues: Dues, timing: Timing, task: int, station: int) -> bool:
    """Let a task be due by a station, and say whether that can still be met."""
    if station >= len(dues.tasks_owed) or station < 0:
        return station >= 0
    change = dues.changes
    dues.last = max(dues.last, station)
    _lower(dues, timing, task, station)
    while change < dues.changes:
        task, change = dues.trail[change, 0], change + 1
        if dues.earliest[task] > station:
            return False
        if not timing.problem.u_line:  # There a task may as well be reached from its successors.
            for predecessor in timing.problem.predecessors[task]:
                if dues.changes < dues.spare_changes:
                    _lower(dues, timing, predecessor, station)
    return True


@kernel
def undo_dues(dues: Dues, problem: Problem, changes: int) -> None:
    """Take back all but that many changes."""
    while dues.changes > changes:
        dues.changes -= 1
        _move_due(dues, problem, dues.trail[dues.changes, 0], dues.trail[dues.changes, 1])


@kernel
def pressure(dues: Dues, station: int, capacity: float) -> float:
    """The largest part of the stations after this one that the work due at them would fill. Above 1 is hopeless."""
    owed = highest = 0.0
    for later in range(station + 1, dues.last + 1):
        owed += dues.work_owed[later]
        highest = max(highest, owed / (capacity * (later - station)))
    return highest
