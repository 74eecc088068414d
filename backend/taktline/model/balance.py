"""The balance document: which operator at which station does each task, and in what order."""

from collections.abc import Container
from typing import Annotated, Literal

from pydantic import BaseModel, Field

from taktline.model.fields import MAX_STATIONS, Document, HeadCount, Id, Takt

Leg = Literal["out", "return"]


class Step(Document):
    """One task at its place."""

    task: Id
    operator: HeadCount = 1
    leg: Leg = "out"


class Workplace(BaseModel):
    """Who does a task. `side` is set on a sided line."""

    station: int
    operator: int
    side: str | None


class BalanceStation(Document):
    """The steps of one station, in the order in which they are taken."""

    steps: list[Step] = []


class Balance(Document):
    """An assignment of tasks. Without a `takt` it is judged at the line's."""

    takt: Takt | None = None
    stations: Annotated[list[BalanceStation], Field(max_length=MAX_STATIONS)]

    def tasks(self) -> set[str]:
        """The tasks that have a step."""
        return {step.task for station in self.stations for step in station.steps}

    def without(self, tasks: Container[str]) -> "Balance":
        """The same stations, less the steps of some tasks."""
        kept = [[step for step in station.steps if step.task not in tasks] for station in self.stations]
        return Balance(takt=self.takt, stations=[BalanceStation(steps=steps) for steps in kept])
