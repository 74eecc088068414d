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
    search, problem = lane.search, lane.problem
    if lane.plain:
        # A shorter takt needs nearly full stations, which exchanges find more readily than the beam.
        tactics: dict[Tactic, float] = {widening: 4, proving: 0.6, squeezing: 0.2 if search.takt else 1}
        stations = search.lower if search.takt else min(search.most_heads, problem.tasks)
        if stations >= _FEWEST_STATIONS_FOR_WINDOWS:
            tactics[repairing_windows] = min((stations / 70) ** 2, 1)
        if search.takt:
            tactics[gathering] = 0.2 + min((stations / 30) ** 2, 60) * min(1, 2.2 * stations / problem.tasks) ** 3
        return tactics
    tactics = {widening: 4, correcting: 2, repairing: 3 / (1 + problem.variants / 50)}
    tactics[repairing_windows] = 2
    if search.takt:
        tactics[draining] = 2
    if can_reorder(problem):
        tactics[reordering] = 6
    if not problem.ordered or problem.tasks <= _MOST_TASKS_FOR_SEQUENCE_PROOFS:
        tactics[proving] = 1.5
    if problem.most_heads.max() == 1 and not problem.replication and (problem.ordered or problem.variants == 1):
        tactics[proving_relaxed] = 0.5
    return tactics
