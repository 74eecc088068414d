"""A plain line as whole numbers, and the way back from stations to a balance."""

import math
from dataclasses import dataclass
from graphlib import TopologicalSorter

from taktline.model import Balance, BalanceStation, InputError, Line, Step
from taktline.model.fields import to_ticks
from taktline.solver.traits import traits_of


@dataclass(frozen=True)
class Plain:
    """Tasks are numbered in precedence order."""

    line: Line
    ids: list[str]
    times: list[int]
    takt: int
    before: list[list[int]]

    @classmethod
    def of(cls, line: Line) -> "Plain":
        """Raises `InputError` for a line that is not plain and straight, or has no takt."""
        if traits_of(line) or not line.takt:
            raise InputError.at("", "the peers take straight lines with a takt, one variant and no restrictions")
        tasks = {task.id: task for task in line.tasks}
        ids = list(TopologicalSorter({name: task.after for name, task in tasks.items()}).static_order())
        ticks = [
            to_ticks(time if isinstance(time := tasks[name].time, int | float) else sum(time.values())) for name in ids
        ]
        unit, number = math.gcd(to_ticks(line.takt), *ticks), {name: n for n, name in enumerate(ids)}
        before = [[number[other] for other in tasks[name].after] for name in ids]
        return cls(line, ids, [time // unit for time in ticks], to_ticks(line.takt) // unit, before)

    def balance(self, station_of: list[int]) -> Balance:
        """Without the stations that are empty."""
        steps: dict[int, list[Step]] = {station: [] for station in sorted(station_of)}
        for name, station in zip(self.ids, station_of, strict=True):
            steps[station].append(Step(task=name))
        return Balance(takt=self.line.takt, stations=[BalanceStation(steps=each) for each in steps.values()])
