"""Short ways to set a method's parts to work in tests."""

import json
from pathlib import Path

from taktline.model import Balance, Line, Request, parse
from taktline.model.goal import goal_of
from taktline.solver.run import run
from taktline.solver.session import Clock, Search

CASES = Path(__file__).parents[2] / "cases"


def worked_case(name):
    line, balance = (json.loads((CASES / name / f"{part}.json").read_text()) for part in ("line", "balance"))
    return parse(Line, line), parse(Balance, balance)


def search_on(line, **request):
    return Search(line, goal_of(line, Request(**request)), ["smoothness"], Clock(600), seed=0, threads=1)


def solved(line, method, **request):
    return run(line, Request(method=method, time_limit=600, **request))


def stations_of(balance):
    return [{step.task for step in station.steps} for station in balance.stations]
