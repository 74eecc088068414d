"""Which tactics suit a line, and their shares of the effort."""

from taktline.solver.search.beam_tactics import correcting, proving, proving_relaxed, widening
from taktline.solver.search.exchange_tactics import gathering, squeezing
from taktline.solver.search.lanes import Lane, Tactic
from taktline.solver.search.local_tactics import draining, repairing
from taktline.solver.search.sequence_tactics import can_reorder, reordering
from taktline.solver.search.window_repair import repairing_windows

_MOST_TASKS_FOR_SEQUENCE_PROOFS = 40
_FEWEST_STATIONS_FOR_WINDOWS = 12


def tactics_for(lane: Lane) -> dict[Tactic, float]:
    """The first is the one that finds a balance soonest."""
    return _for_a_plain_line(lane) if lane.plain else _for_any_line(lane)


def _for_a_plain_line(lane: Lane) -> dict[Tactic, float]:
    search, tasks = lane.search, lane.problem.tasks
    stations = search.lower if search.takt else min(search.most_heads, tasks)
    tactics: dict[Tactic, float] = {widening: 4, proving: 0.6, squeezing: 0.2 if search.takt else 1}
    if stations >= _FEWEST_STATIONS_FOR_WINDOWS:
        tactics[repairing_windows] = min((stations / 70) ** 2, 1)
    # The longer the line and the fewer tasks at a station, the more gathering gains on the beam.
    tactics[gathering] = 0.1 + min((stations / 40) ** 2, 60) * min(1, 2.2 * stations / tasks) ** 3
    return tactics


def _for_any_line(lane: Lane) -> dict[Tactic, float]:
    problem = lane.problem
    agility = 1 / (1 + problem.variants / 50)  # An annealing times a whole station again for each move.
    tactics: dict[Tactic, float] = {widening: 4, correcting: 2, repairing: 3 * agility, repairing_windows: 2}
    if lane.search.takt:
        tactics[draining] = 1.5 * agility
    if can_reorder(problem):
        tactics[reordering] = 16 * agility
    if not problem.ordered or problem.tasks <= _MOST_TASKS_FOR_SEQUENCE_PROOFS:
        tactics[proving] = 1.5
    if problem.most_heads.max() == 1 and not problem.replication and (problem.ordered or problem.variants == 1):
        tactics[proving_relaxed] = 0.5
    return tactics
