"""Random lines on which order within a station does not matter, and their true answers from `exact`."""

import random

from taktline.model.parsing import changed
from taktline.model.work import work_of
from taktline.solver.methods.exact import ExactParameters, narrowing
from taktline.solver.session import Clock, Search
from tests.solver.random_lines import known_line


def order_free_line(seed, size=None):
    """A straight or U line of 5 to 10 tasks. Half have parallel stations; its takt may leave it without a balance."""
    rng = random.Random(seed)
    line, _ = known_line(rng.getrandbits(32), size or rng.randint(5, 10), ("straight", "u")[seed % 2])
    fields = {"setups": None, "tasks": [task.model_copy(update={"machine_time": 0}) for task in line.tasks]}
    longest = max(1, work_of(line).manual.max() / 1e6)
    if rng.random() < 0.5:
        takt = round(longest * rng.uniform(0.3, 1), rng.choice([0, 1])) or 1
        fields |= {"takt": takt, "replication_time": rng.choice(["takt", round(takt * rng.uniform(0.6, 1.1), 1)])}
    elif rng.random() < 0.5:
        fields["takt"] = round(longest * rng.uniform(0.95, 1.6), rng.choice([0, 1]))
    if rng.random() < 0.3:
        fields["variants"] = [variant.model_copy(update={"demand": rng.random()}) for variant in line.variants]
    return changed(line, **fields)


def unaided_search(line, goal):
    """A finished search by `exact` that owes nothing to the solver's bounds or windows."""
    search = Search(line, goal, [], Clock(600), seed=0, threads=1)
    search.lower, search.infeasible, search.bounds = 1, False, None
    narrowing.run(search, ExactParameters(start=False, windows=False))
    return search


def proven_value(line, goal):
    """The fewest operators, or the shortest takt in ticks; None if there is no balance."""
    search = unaided_search(line, goal)
    assert search.infeasible != (search.proven or (goal.kind == "feasible" and search.best is not None))
    return search.best and search.first_value(search.best)
