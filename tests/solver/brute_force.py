"""The true answers for a tiny line, from judging every balance of it. Nothing here knows of the solver."""

import random
from graphlib import TopologicalSorter
from itertools import islice, permutations, product
from math import ceil
from typing import NamedTuple

from taktline.evaluation import Judge
from taktline.model import Balance, BalanceStation, Rule, Step
from taktline.model.fields import from_ticks, to_ticks
from taktline.model.parsing import changed
from taktline.model.work import work_of
from tests.solver.random_lines import LAYOUTS, known_line

MOST_BALANCES = 1200
MOST_OPERATORS = 6
"""Takts are known up to this head count: with replicas that follow the takt there is no end to them."""


class Truth(NamedTuple):
    """`fewest_operators` at the line's takt, or None; and the shortest takt for each exact head count."""

    fewest_operators: int | None
    takts: dict[int, float]


def tiny_line(seed):
    """A line of 4 to 6 tasks whose balances can be listed. Some get another takt or a rule that may defeat them."""
    rng = random.Random(seed)
    while True:
        line, _ = known_line(rng.getrandbits(32), rng.randint(4, 6), LAYOUTS[seed % len(LAYOUTS)])
        if rng.random() < 0.4:
            line = changed(line, takt=max(1, round(line.takt * rng.uniform(0.7, 1.6), 1)))
        if rng.random() < 0.2:
            tasks = [task.id for task in rng.sample(line.tasks, 2)]
            line = changed(line, rules=[*line.rules, Rule(type=rng.choice(["together", "apart"]), tasks=tasks)])
        if next(islice(_layouts_of_steps(line), MOST_BALANCES, None), None) is None:
            return line


def truth_of(line):
    judge = Judge(line)
    counts, takts = [], {}
    for balance in all_balances(line):
        violations, metrics = judge.verdict(balance)
        if not violations:
            counts.append(metrics.operators)
        if all(violation.kind == "capacity" for violation in violations):
            for operators, takt in _shortest_takts(judge, balance, metrics.operators):
                takts[operators] = min(takt, takts.get(operators, takt))
    return Truth(min(counts, default=None), {count: takts[count] for count in sorted(takts) if count <= MOST_OPERATORS})


def _shortest_takts(judge, balance, operators):
    """Head counts of a balance with their takts: one, or one for each set of replicas that some takt gives it."""
    line = judge.line
    if line.replication_time != "takt":
        yield operators, judge.shortest_takt(balance)
        return
    work = work_of(line)
    longest = dict(zip((task.id for task in line.tasks), (work.manual + work.machine).max(axis=1), strict=True))
    tops = [max(longest[step.task] for step in station.steps) for station in balance.stations if station.steps]
    for ticks in {max(1, ceil(top / replicas)) for top in tops for replicas in range(1, MOST_OPERATORS + 1)}:
        if sum(max(1, ceil(top / ticks)) for top in tops) <= MOST_OPERATORS:
            takt = judge.shortest_takt(balance.model_copy(update={"takt": from_ticks(ticks)}))
            yield sum(max(1, ceil(top / to_ticks(takt))) for top in tops), takt


def all_balances(line):
    """Every balance that keeps to precedence and sides, less those that must be judged like one that is listed."""
    for stations in _layouts_of_steps(line):
        yield Balance(stations=[BalanceStation(steps=steps) for steps in stations])


def _layouts_of_steps(line):
    tasks = {task.id: task for task in line.tasks}
    order = [tasks[name] for name in TopologicalSorter({task.id: task.after for task in line.tasks}).static_order()]
    empties = most_empty_stations(line)
    for length in range(1, min(len(order) + empties, line.max_stations or 99) + 1):
        stops = [(station, "out") for station in range(1, length + 1)]
        stops += [(station, "return") for station in range(length, 0, -1)] if line.layout == "u" else []
        for chosen in _assignments(order, stops, {}, length - empties):
            if any(stops[index][0] == length for index in chosen.values()):
                places = [(task, *stops[chosen[task.id]]) for task in order]
                yield from product(*(_ways(line, number, places) for number in range(1, length + 1)))


def most_empty_stations(line):
    """How many a listed balance may have: at least one wherever one could help, but not always all that could."""
    spills = line.layout == "multi_manned" and line.capacity == "average"
    gaps = sum(max(0, (rule.min or 0) - 1) for rule in line.rules)
    tied = sum(bool(task.stations or task.requires) for task in line.tasks)
    return max(gaps + tied, spills or bool(line.stations))


def _assignments(order, stops, chosen, least_used):
    """The stop of each task on the workpiece's way, with no task before a predecessor."""
    if len({stops[index][0] for index in chosen.values()}) + len(order) - len(chosen) < least_used:
        return
    if len(chosen) == len(order):
        yield chosen
        return
    task = order[len(chosen)]
    for index in range(max((chosen[name] for name in task.after), default=0), len(stops)):
        if task.stations is None or stops[index][0] in task.stations:
            yield from _assignments(order, stops, {**chosen, task.id: index}, least_used)


def _ways(line, station, places):
    """The orders of a station's steps, times the ways to share them among its operators."""
    here = [(task, leg) for task, number, leg in places if number == station]
    is_a_sum = line.layout in ("straight", "u") and not line.setups and not any(task.machine_time for task, _ in here)
    for steps in [here] if is_a_sum else permutations(here):
        if any(later.id in task.after for index, (task, _) in enumerate(steps) for later, _ in steps[index:]):
            continue
        for crew in product(*(_operators(line, station, task) for task, _ in steps)):
            # Operators of a multi-manned station are alike, so number them as they first appear.
            if line.layout == "sided" or [*dict.fromkeys(crew)] == [*range(1, len(set(crew)) + 1)]:
                yield [Step(task=task.id, operator=who, leg=leg) for (task, leg), who in zip(steps, crew, strict=True)]


def _operators(line, station, task):
    return [line.sides.index(task.side) + 1] if task.side else range(1, line.crew_limit(station) + 1)
