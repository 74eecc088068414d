"""An unpaced line: a workpiece moves on when its crew is done and there is room ahead (blocking after service).

An operator with two legs walks a fixed round: one workpiece on the return leg, one on the way out. So the number
between their legs stays as `Stage.arrival` has it, and the line cannot lock up: the schedule in which all workpieces
move at once is always open to it. Taking whichever leg has work instead can miss the takt without any variation.
"""

from collections.abc import Callable

import numpy as np

from taktline.analysis.simulation.dispatching import with_replicas
from taktline.analysis.simulation.effort import Effort
from taktline.analysis.simulation.plant import Plant
from taktline.analysis.simulation.tally import Flow, job_times, occupation, overlap
from taktline.evaluation.tables import Reals, Ticks


def run_unpaced(plant: Plant, effort: Effort, checkpoint: Callable[[], None]) -> Flow:
    """One replication. Tables are by stage and workpiece."""
    stages = [job.stage for job in plant.jobs]
    times = np.zeros((len(plant.stages), effort.time.shape[1]))
    for stage, row in zip(stages, effort.time, strict=True):
        np.maximum(times[stage], row, out=times[stage])
    releases = np.arange(times.shape[1], dtype=np.float64) * (plant.takt if plant.request.hold_takt else 0)
    starts, leaves = (in_order if plant.replicas.max() == 1 else with_replicas)(plant, times, releases, checkpoint)

    ends = starts + times
    ticks = occupation(overlap(plant, starts, ends)[stages], times[stages], effort.manual, effort.setup)
    ticks["blocked"] = np.array([_blocked(plant, stage, ends, leaves) for stage in range(len(times))])[stages]
    operators = {name: plant.by_operator(values) / plant.replicas / plant.duration for name, values in ticks.items()}
    operators["starved"] = np.maximum(1 - operators["utilisation"] - operators["waiting"] - operators["blocked"], 0)
    operators |= {name: plant.by_operator(each) for name, each in job_times(plant, starts[stages], effort.time).items()}
    return Flow(starts[0], leaves[-1], {}, operators)


def in_order(plant: Plant, times: Reals, releases: Reals, checkpoint: Callable[[], None]) -> tuple[Reals, Reals]:
    """When each workpiece starts and leaves each stage, where none can overtake and so no events are needed.

    Workpiece n starts at stage k when it has left k - 1, when n - 1 has left k, and when the operator is back from the
    other leg. With b places in front of k + 1, it leaves when it is done and n - b - 1 has left there. Round r takes
    workpiece r - `arrival` at every stage, so that nearly all of this is known from earlier rounds.
    """
    width, count = times.shape
    _, _, buffers, arrivals, others = np.array(plant.stages).T
    columns, gaps = np.arange(width), np.diff(arrivals)
    behind = np.append(buffers[1:] + 1 - gaps, 1)  # How many rounds ago the next stage made room.
    lag, rounds = int(buffers.max()) + 1, count + int(arrivals[-1])
    at = arrivals[:, None] + np.arange(count), columns[:, None]
    own = np.full((rounds, width), -np.inf)  # A stage without a workpiece holds up nothing.
    own[at] = times
    starts, leaves = np.zeros((rounds, width)), np.zeros((lag + rounds, width + 1))  # The last column is outside.
    leaves[lag - 1 : lag - 1 + count, -1] = releases
    flat, inside = leaves.reshape(-1), leaves[:, :-1]
    came = (lag - np.append(1, gaps)) * (width + 1) + np.append(width, columns[:-1])
    room = (lag - behind) * (width + 1) + np.append(columns[1:], width - 1)
    out, hops, ends = np.flatnonzero(others > columns), _hops(behind == 0), np.zeros(width)
    back = others[out]
    for turn in range(rounds):
        checkpoint()
        start = np.maximum(flat[came], inside[lag + turn - 1], out=starts[turn])
        if len(out):
            start[back] = np.maximum(start[back], ends[out])
            start[out] = np.maximum(start[out], start[back] + own[turn][back])
        ends = start + own[turn]
        left = np.maximum(ends, flat[room], out=inside[lag + turn])
        for hop in hops:
            np.maximum(left, left[hop], out=left)
        came += width + 1
        room += width + 1
    return starts[at], inside[lag:][at]


def _hops(tied: Ticks) -> list[Ticks]:
    """Where a stage is `tied` to the next within a round, the stages 1, 2, 4... further along such a chain."""
    hops, hop = [], np.arange(len(tied)) + tied
    while tied.any():
        hops.append(hop)
        tied, hop = hop[hop] != hop, hop[hop]
    return hops


def _blocked(plant: Plant, index: int, ends: Reals, leaves: Reals) -> float:
    """The ticks in which an operator is ready for work at a stage whose last workpiece cannot leave."""
    stage = plant.stages[index]
    if stage.other_leg == index:
        return float(overlap(plant, ends[index], leaves[index]).sum())
    # The i-th operator to come gets the i-th bench to fall free.
    opening, alone = np.zeros(stage.replicas), plant.rounds_alone(min(index, stage.other_leg))
    own, other = np.sort(ends[index]), np.sort(ends[stage.other_leg])
    come = np.sort(np.concatenate([opening, own[:alone], other])) if index < stage.other_leg else other[alone:]
    benches = np.concatenate([opening, np.sort(leaves[index])])[: len(come)]
    return float(np.maximum(overlap(plant, come[: len(benches)], benches), 0).sum())
