"""The restrictions of a line that an engineer could give up, and the line without them."""

from collections.abc import Collection
from typing import Literal

from pydantic import BaseModel, Field

from taktline.model import Line
from taktline.model.faults import listed
from taktline.model.fields import figure
from taktline.model.wording import demand_of

Kind = Literal["rule", "stations", "requires", "limit", "max_stations"]


class Restriction(BaseModel):
    """One thing that could be given up."""

    key: str = Field(description="`rule:N` from 1, `stations:TASK`, `requires:NEED`, `limit:LOAD` or `max_stations`.")
    kind: Kind
    words: str
    tasks: list[str] = []


def restrictions_of(line: Line) -> list[Restriction]:
    """A need counts once for all its tasks, since it is the equipment that would move. A wish restricts nothing."""
    found: list[Restriction] = []

    def add(kind: Kind, name: object, words: str, tasks: list[str]) -> None:
        found.append(Restriction(key=f"{kind}:{name}", kind=kind, words=words, tasks=tasks))

    for number, rule in enumerate(line.rules, 1):
        if rule.type != "prefer_together":
            add("rule", number, f"{_tasks(rule.tasks)} must {demand_of(rule)}", rule.tasks)
    needing: dict[str, list[str]] = {}
    for task in line.tasks:
        if task.stations:
            add("stations", task.id, f"Task {task.id} must be at station {listed(task.stations, 'or')}", [task.id])
        for need in dict.fromkeys(task.requires):
            needing.setdefault(need, []).append(task.id)
    for need, tasks in needing.items():
        add("requires", need, f"{_tasks(tasks)} must be at a station with {need}", tasks)
    for load, most in line.limits.items():
        add("limit", load, f"An operator's {load} must be at most {figure(most)}", [])
    if line.max_stations:
        words = f"The number of stations must be at most {line.max_stations}"
        found.append(Restriction(key="max_stations", kind="max_stations", words=words))
    return found


def without(line: Line, keys: Collection[str]) -> Line:
    """The line less some restrictions."""
    tasks = [
        task.model_copy(
            update={
                "stations": None if f"stations:{task.id}" in keys else task.stations,
                "requires": [need for need in task.requires if f"requires:{need}" not in keys],
            }
        )
        for task in line.tasks
    ]
    freer = {
        "tasks": tasks,
        "rules": [rule for number, rule in enumerate(line.rules, 1) if f"rule:{number}" not in keys],
        "limits": {load: most for load, most in line.limits.items() if f"limit:{load}" not in keys},
        "max_stations": None if "max_stations" in keys else line.max_stations,
    }
    return line.model_copy(update=freer)


def only_loosens(line: Line) -> bool:
    """Whether a balance stays valid without any restriction. Tasks that start together in one zone would queue."""
    zone_of = {task.id: task.zone for task in line.tasks}
    lifts = (
        [zone_of[task] for task in rule.tasks if zone_of[task]] for rule in line.rules if rule.type == "synchronous"
    )
    return all(len(set(zones)) == len(zones) for zones in lifts)


def _tasks(tasks: list[str]) -> str:
    return f"{'Task' if len(tasks) == 1 else 'Tasks'} {listed(tasks)}"
