"""Task packages: short tasks that follow each other directly, and go to one operator (Didden et al. 2022, 6.1).

A package is a `together` rule. Its tasks stay in the line with all that is known of them, so undoing it loses nothing.
"""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from graphlib import TopologicalSorter
from itertools import pairwise

from pydantic import BaseModel, Field

from taktline.model import Fault, InputError, Line, Rule, Task, parse
from taktline.model.fields import MAX_TIME, Document, Takt, from_ticks, to_ticks
from taktline.model.parsing import changed
from taktline.model.work import work_of

TAKT_PART = 1 / 3
"""The default size. Larger pieces pack badly, and begin to cost operators."""


class Package(BaseModel):
    """Tasks of a chain, in their order."""

    tasks: list[str]
    time: float = Field(description="For the variant that takes longest, with the setups between the tasks.")


class Packages(BaseModel):
    """The packages that a line could have, and those that it has."""

    longest: float = Field(description="The most that a suggested package takes.")
    suggested: list[Package]
    accepted: list[Package]


class _Size(Document):
    longest: Takt | None


def suggest_packages(line: Line, longest: float | None = None) -> Packages:
    """Cut the chains of the precedence graph into packages of at most `longest`, by default a third of the takt.

    A package fits the takt, breaks no restriction by itself, and none that the current balance keeps.
    """
    packer = _Packer(line)
    takt = line.effective_takt
    usual = round(takt * TAKT_PART, 6) if takt else max(packer.package([task]).time for task in line.tasks)
    longest = min(parse(_Size, {"longest": longest}).longest or usual, takt or MAX_TIME)
    tasks, following = {task.id: task for task in line.tasks}, _links(line)
    suggested = [packer.package(part) for chain in _chains(tasks, following) for part in packer.cut(chain, longest)]
    accepted = [
        packer.package([tasks[name] for name in rule.tasks])
        for rule in line.rules
        if _is_package(rule) and all(following.get(one) == other for one, other in pairwise(rule.tasks))
    ]
    return Packages(longest=longest, suggested=suggested, accepted=accepted)


def accept_packages(line: Line, packages: Iterable[Package | Sequence[str]]) -> Line:
    """The line with a `together` rule for each package that it does not have yet."""
    have = {tuple(rule.tasks) for rule in line.rules if _is_package(rule)}
    rules = [{"type": "together", "tasks": [*tasks]} for tasks in _task_lists(packages) if tasks not in have]
    return changed(line, rules=[*line.rules, *rules])


def undo_packages(line: Line, packages: Iterable[Package | Sequence[str]]) -> Line:
    """The line without the rules of some packages."""
    gone, have = _task_lists(packages), {tuple(rule.tasks) for rule in line.rules if _is_package(rule)}
    if missing := [(index, tasks) for index, tasks in enumerate(gone) if tasks not in have]:
        raise InputError(
            Fault(f"package {index + 1}", f"the line has no package of {', '.join(tasks)}", ("packages", index))
            for index, tasks in missing
        )
    return changed(line, rules=[rule for rule in line.rules if not (_is_package(rule) and tuple(rule.tasks) in gone)])


def _task_lists(packages: Iterable[Package | Sequence[str]]) -> dict[tuple[str, ...], None]:
    return dict.fromkeys(tuple(one.tasks if isinstance(one, Package) else one) for one in packages)


def _is_package(rule: Rule) -> bool:
    return rule.type == "together" and rule.effective_scope == "operator"


def _links(line: Line) -> dict[str, str]:
    """Each task's only successor, where it is that task's only predecessor. Arcs that others imply do not count."""
    after = {task.id: set(task.after) for task in line.tasks}
    bit = {name: 1 << index for index, name in enumerate(after)}
    ancestors: dict[str, int] = {}
    direct: dict[str, list[str]] = {}
    for name in TopologicalSorter(after).static_order():
        implied = 0
        for earlier in after[name]:
            implied |= ancestors[earlier]
        direct[name] = [earlier for earlier in after[name] if not implied & bit[earlier]]
        ancestors[name] = implied | sum(bit[earlier] for earlier in direct[name])
    successors = Counter(earlier for earliers in direct.values() for earlier in earliers)
    return {one[0]: name for name, one in direct.items() if len(one) == 1 and successors[one[0]] == 1}


def _chains(tasks: dict[str, Task], following: dict[str, str]) -> Iterator[list[Task]]:
    inner = set(following.values())
    for name in tasks:
        if name in following and name not in inner:
            chain = [tasks[name]]
            while chain[-1].id in following:
                chain.append(tasks[following[chain[-1].id]])
            yield chain


class _Packer:
    def __init__(self, line: Line) -> None:
        self._line, self._work = line, work_of(line)
        self._row = {task.id: row for row, task in enumerate(line.tasks)}
        self._ruled = {name for rule in line.rules if rule.type != "prefer_together" for name in rule.tasks}
        self._setups = {(one, other): time for one, other, time in line.setups.forward} if line.setups else {}
        self._by_zone = line.setups is not None and line.setups.between == "zones"
        stations = line.current_balance.stations if line.current_balance else []
        self._today = {step.task: (number, step.operator) for number, one in enumerate(stations) for step in one.steps}

    def package(self, tasks: Sequence[Task]) -> Package:
        work = self._work.manual[[self._row[task.id] for task in tasks]].sum(axis=0).max()
        keys = [task.zone or "" if self._by_zone else task.id for task in tasks]
        setups = sum(to_ticks(self._setups.get(pair, 0)) for pair in pairwise(keys))
        return Package(tasks=[task.id for task in tasks], time=from_ticks(int(work) + setups))

    def cut(self, chain: list[Task], longest: float) -> list[list[Task]]:
        """Filling each package before the next begins gives the fewest pieces."""
        pieces = [chain[:1]]
        for task in chain[1:]:
            if self._may_join(pieces[-1], task) and self.package([*pieces[-1], task]).time <= longest:
                pieces[-1].append(task)
            else:
                pieces.append([task])
        return [piece for piece in pieces if len(piece) > 1]

    def _may_join(self, piece: list[Task], task: Task) -> bool:
        last, tasks = piece[-1], [*piece, task]
        return (
            not self._ruled & {last.id, task.id}
            and not self._work.machine[self._row[last.id]].any()  # The operator would have to wait for the machine.
            and self._today.get(last.id) == self._today.get(task.id)
            and len({one.side for one in tasks} - {None}) < 2
            and len({one.zone for one in tasks} - {None}) < 2
            and all(sum(one.loads.get(name, 0) for one in tasks) <= most for name, most in self._line.limits.items())
            and self._share_a_station(tasks)
        )

    def _share_a_station(self, tasks: list[Task]) -> bool:
        bound = [task for task in tasks if task.stations or task.requires]
        numbers = next((task.stations for task in bound if task.stations), range(1, len(self._line.stations) + 1))
        return not bound or any(all(self._line.is_open_to(task, number) for task in bound) for number in numbers)
