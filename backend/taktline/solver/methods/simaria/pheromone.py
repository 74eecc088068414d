"""Pheromone trails (Simaria 2006, 4.5.2.3 and 6.4.2).

A trail leads to a task from its station or, where operators work side by side, from its operator's previous task.
Ants only compare trails, so evaporation leaves the table alone and makes each later deposit larger instead.
"""

import numpy as np

from taktline.solver.jit import FloatTable, Ints, Struct, kernel
from taktline.solver.kernels.problem import NEVER, Problem
from taktline.solver.methods.simaria.balances import Balances

_MOST_TRAILS = 1 << 23
"""Beyond some 2,900 tasks, origins share rows, which bounds the memory."""
_LARGEST_SCALE = 1e20
_FAINTEST = 1e-30
_STALE = -1.0


class Trails(Struct):
    """Read by all threads while ants build, and changed between sub-colonies."""

    by_sequence: bool
    alpha: float
    level: FloatTable  # [origin, task]: tau x scale
    attraction: FloatTable  # that, to the power of alpha
    scale: float = 1.0
    previous: Ints  # scratch, by seat


def is_side_by_side(problem: Problem) -> bool:
    """Whether a station can have several operators at one workpiece."""
    return problem.seats > 1 and not problem.u_line


def new_trails(problem: Problem, initial: float, alpha: float) -> Trails:
    """Even trails. With `alpha` 0 they can never matter, and take no room."""
    origins = max(1, min(problem.tasks + problem.horizon + 1, _MOST_TRAILS // problem.tasks)) if alpha else 1
    return Trails(
        by_sequence=is_side_by_side(problem),
        alpha=alpha,
        level=np.full((origins, problem.tasks), initial),
        attraction=np.full((origins, problem.tasks), initial**alpha),
        previous=np.zeros(problem.seats, dtype=np.int64),
    )


def evaporate(trails: Trails, rate: float) -> None:
    """Equation 4.27."""
    trails.scale /= 1 - rate
    if trails.scale > _LARGEST_SCALE:
        trails.level = np.maximum(trails.level / trails.scale, _FAINTEST)
        trails.attraction, trails.scale = trails.level**trails.alpha, 1.0


@kernel
def origin_of(trails: Trails, station: int, previous: int) -> int:
    """The row of the trails that an ant follows. Before its first task, `previous` is the number of tasks."""
    origin = previous if trails.by_sequence else station
    return origin if origin < len(trails.level) else origin % len(trails.level)


@kernel
def release(trails: Trails, ants: Balances) -> None:
    """Equations 4.28, 4.29, 6.21 and 6.22: each ant adds its fitness to the trails that it took."""
    for adding in (True, False):  # Powers are slow, and most trails are taken by many ants.
        for ant in range(len(ants.heads)):
            if ants.heads[ant] == NEVER:
                continue
            amount = max(0.0, ants.fitness[ant]) * trails.scale
            for seat in range(len(trails.previous)):
                trails.previous[seat] = ants.order.shape[1]
            for task in ants.order[ant]:
                origin = origin_of(trails, ants.station_of[ant, task], trails.previous[ants.seat_of[ant, task]])
                trails.previous[ants.seat_of[ant, task]] = task
                if adding:
                    trails.level[origin, task] += amount
                    trails.attraction[origin, task] = _STALE
                elif trails.attraction[origin, task] == _STALE:
                    trails.attraction[origin, task] = trails.level[origin, task] ** trails.alpha
