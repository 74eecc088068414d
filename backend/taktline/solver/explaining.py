"""Why a search ended without a balance."""

from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from taktline.evaluation import Judge
from taktline.model import Line, Pins
from taktline.model.faults import listed
from taktline.model.fields import figure
from taktline.model.goal import Goal
from taktline.model.wording import demand_of
from taktline.solver.session import Search

_MOST_NAMED = 3


@dataclass(frozen=True)
class _Restriction:
    """Something that the engineer could give up."""

    kind: str
    key: Any
    words: str


def hardest_to_meet(search: Search) -> str:
    """For `unknown`: what the nearest misses broke most often."""
    judge, counts, examples = Judge(search.line), Counter[tuple[str, ...]](), {}
    misses = search.near_misses[-max(2, 2_000_000 // search.problem.manual.size) :]
    for draft in misses:
        violations, metrics = judge.verdict(draft.balance(search.line, search.problem))
        found = {("capacity",) if v.kind == "capacity" else (v.kind, *sorted(v.tasks)): v.message for v in violations}
        if metrics.operators > search.most_heads:
            found[("operators",)] = f"It needs {metrics.operators} operators, and {search.most_heads} are allowed."
        counts.update(found.keys())
        examples.update(found)
    opening = "No balance was found before the run ended, though one may exist."
    if not counts:
        return f"{opening} Allow more time, a longer takt or more operators."
    hardest = [f"{examples[key]} (in {count} of {len(misses)})" for key, count in counts.most_common(_MOST_NAMED)]
    return f"{opening} The closest attempts failed most often on this: {' '.join(hardest)}"


def what_clashes(search: Search, is_infeasible: Callable[[Line, Goal, Pins], bool]) -> str:
    """For `infeasible`: restrictions that cannot all hold, with those dropped that the proof can do without."""
    line, goal = search.line, search.goal
    needed = _restrictions(line, goal, search.pins)
    size = max(1, len(needed) // 2)
    while size and needed:
        start = 0
        while start < len(needed):
            rest = needed[:start] + needed[start + size :]
            if is_infeasible(*_keeping(line, goal, search.pins, rest)):
                needed = rest
            else:
                start += size
        size //= 2
    where = f"at a takt of {figure(goal.takt)} {line.time_unit}" if goal.takt else "at any takt"
    words = [restriction.words for restriction in needed]
    if len(words) > 1:
        return f"Given the precedence, these cannot all hold {where}: {'; '.join(words[:12])}" + (
            f"; and {len(words) - 12} more." if len(words) > 12 else "."
        )
    return f"The work does not fit {where}" + (f" if {words[0]}." if words else ", however it is assigned.")


def _restrictions(line: Line, goal: Goal, pins: Pins) -> list[_Restriction]:
    found = [
        _Restriction("rule", number, f"{listed(rule.tasks)} must {demand_of(rule)}")
        for number, rule in enumerate(line.rules)
        if rule.type != "prefer_together"
    ]
    for task in line.tasks:
        if task.stations:
            found.append(
                _Restriction("stations", task.id, f"{task.id} must be at station {listed(task.stations, 'or')}")
            )
        if task.requires:
            found.append(_Restriction("requires", task.id, f"{task.id} needs a station with {listed(task.requires)}"))
        if task.side and line.layout == "sided":
            found.append(_Restriction("side", task.id, f"{task.id} must be on side {task.side}"))
    found += [_Restriction("pin", pin, f"{pin.task} is pinned at station {pin.station}") for pin in pins.tasks]
    found += [_Restriction("closed", n, f"station {n} takes no further task") for n in pins.closed_stations]
    for name, most in line.limits.items():
        found.append(_Restriction("limit", name, f"an operator's {name} may be at most {figure(most)}"))
    if line.setups:
        found.append(_Restriction("setups", None, "the setups must be done"))
    if line.max_stations:
        found.append(_Restriction("max_stations", None, f"the number of stations may be at most {line.max_stations}"))
    if goal.most_operators:
        found.append(_Restriction("operators", None, f"the head count may be at most {goal.most_operators}"))
    return found


def _keeping(line: Line, goal: Goal, pins: Pins, restrictions: list[_Restriction]) -> tuple[Line, Goal, Pins]:
    """The line with only these restrictions, and the goal of any balance on it."""
    kept = {(restriction.kind, restriction.key) for restriction in restrictions}
    free: dict[str, Any] = {"stations": None, "requires": [], "side": None}
    tasks = [
        task.model_copy(update={field: value for field, value in free.items() if (field, task.id) not in kept})
        for task in line.tasks
    ]
    changes = {
        "tasks": tasks,
        "rules": [rule for number, rule in enumerate(line.rules) if ("rule", number) in kept],
        "limits": {name: most for name, most in line.limits.items() if ("limit", name) in kept},
        **{field: None for field in ("setups", "max_stations") if (field, None) not in kept},
    }
    most = goal.most_operators if ("operators", None) in kept else None
    pinned = [restriction.key for restriction in restrictions if restriction.kind == "pin"]
    # A station that stays closed would shut out its own tasks once their pins are dropped.
    whole = {pin.station for pin in pins.tasks if pin not in pinned}
    closed = [number for number in pins.closed_stations if ("closed", number) in kept and number not in whole]
    freer = Pins(tasks=pinned, closed_stations=closed)
    return line.model_copy(update=changes), Goal("feasible" if goal.takt else "takt", goal.takt, most), freer
