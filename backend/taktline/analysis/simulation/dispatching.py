"""An unpaced line with replicas. A workpiece takes the first that is free and may overtake, which calls for events."""

from collections import deque
from collections.abc import Callable, Generator
from typing import Any

import numpy as np
import simpy

from taktline.analysis.simulation.plant import Plant
from taktline.evaluation.tables import Reals

_SLICES = 50


class _Stage:
    """A workpiece needs `room` to come, in the buffer or not, and then one of the `benches` and of the `operators`.

    When it is done it keeps the bench until it can leave, while the operator goes on to the `other_leg`.

    Each job is one SimPy timeout. Processes with stores and resources would take several events for it.
    """

    def __init__(self, clock: simpy.Environment, plant: Plant, index: int, times: list[float]) -> None:
        stage = plant.stages[index]
        self.clock, self.times = clock, times
        self.room, self.benches = stage.replicas + stage.buffer, stage.replicas
        self.operators = stage.replicas if index <= stage.other_leg else 0
        self.rounds_alone = plant.rounds_alone(index)
        self.other_leg = self
        self.before: _Stage | None = None
        self.after: _Stage | None = None
        self.waiting: deque[int] = deque()
        self.finished: deque[int] = deque()
        self.starts, self.leaves = [np.inf] * len(times), [np.inf] * len(times)

    def launch(self, releases: list[float]) -> Generator[simpy.Event, Any, None]:
        for piece, release in enumerate(releases):
            if release > self.clock.now:
                yield self.clock.timeout(release - self.clock.now)
            self.waiting.append(piece)
            self.begin(self.clock.now)

    def begin(self, now: float) -> None:
        while self.waiting and self.operators and self.benches:
            piece = self.waiting.popleft()
            self.operators -= 1
            self.benches -= 1
            self.starts[piece] = now
            simpy.Timeout(self.clock, self.times[piece], piece).callbacks.append(self.finish)

    def finish(self, event: Any) -> None:
        now, next_job = self.clock.now, self.other_leg
        if self.rounds_alone:
            self.rounds_alone -= 1
            next_job = self
        next_job.operators += 1
        self.finished.append(event.value)
        stage: _Stage | None = self
        while stage and stage.finished and (stage.after is None or stage.after.room):
            piece = stage.finished.popleft()
            stage.leaves[piece] = now
            stage.room += 1
            stage.benches += 1
            if after := stage.after:
                after.room -= 1
                after.waiting.append(piece)
                if after.operators:
                    after.begin(now)
            if stage.waiting:
                stage.begin(now)
            stage = stage.before  # The room that was made may let a workpiece go there.
        if next_job.operators and next_job.waiting:
            next_job.begin(now)


def with_replicas(plant: Plant, times: Reals, releases: Reals, checkpoint: Callable[[], None]) -> tuple[Reals, Reals]:
    """When each workpiece starts and leaves each stage. What lies beyond the horizon is infinite."""
    clock = simpy.Environment()
    stages = [_Stage(clock, plant, index, row) for index, row in enumerate(times.tolist())]
    for stage, planned, before, after in zip(stages, plant.stages, [None, *stages], [*stages[1:], None], strict=False):
        stage.other_leg, stage.before, stage.after = stages[planned.other_leg], before, after
    clock.process(stages[0].launch(releases.tolist()))
    for part in range(1, _SLICES + 1):
        checkpoint()
        clock.run(until=(plant.horizon + 1) * part / _SLICES)
    starts, leaves = np.array([stage.starts for stage in stages]), np.array([stage.leaves for stage in stages])
    for stage in stages:  # They refer to each other, so their lists would stay until the next full collection.
        stage.times = stage.starts = stage.leaves = []
    return starts, leaves
