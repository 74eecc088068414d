import random
import sys
from math import inf

import pytest
from typer.testing import CliRunner

import taktline
from taktline.cli.app import app
from taktline.evaluation import Judge
from taktline.examples import load_example
from taktline.model import InputError, Request, Rule
from taktline.model.fields import to_ticks
from taktline.model.goal import Goal
from taktline.model.parsing import changed
from taktline.solver.registry import check_request
from tests.lines import line
from tests.solver.brute_force import all_balances, most_empty_stations, truth_of
from tests.solver.random_lines import seeds

pytest.importorskip("ortools")
from tests.solver.order_free import order_free_line, proven_value, unaided_search

METRICS = {
    "stations": "stations",
    "skills": "skill_index",
    "equipment": "equipment_count",
    "preferences": "preferences_missed",
}


def solve(line, **request):
    return taktline.solve(line, **{"method": "exact", "time_limit": 300, "threads": 1, **request})


def is_unlisted(line, balance):
    """Whether a balance has more empty stations than the brute force tries."""
    return balance is not None and sum(not station.steps for station in balance.stations) > most_empty_stations(line)


def wide_line(count, **fields):
    rng = random.Random(count)
    tasks = [(str(n), rng.randint(20, 60), *map(str, rng.sample(range(n), min(n, 1)))) for n in range(count)]
    return line(tasks, takt=100, **fields)


@pytest.mark.parametrize("seed", seeds(10))
def test_it_agrees_with_judging_every_balance(seed):
    tiny, heads = order_free_line(seed, size=4), 1 + seed // 2 % 6
    truth = truth_of(tiny)
    takt = min((takt for count, takt in truth.takts.items() if count <= heads), default=None)

    for result, unaided, listed in (
        (solve(tiny), proven_value(tiny, Goal("operators", tiny.takt)), truth.fewest_operators),
        (solve(tiny, operators=heads), proven_value(tiny, Goal("takt", most_operators=heads)), takt),
    ):
        value = result.lower_bound
        assert result.status == ("optimal" if value else "infeasible")
        assert unaided == (to_ticks(value) if value and result.goal == "takt" else value)
        assert value == listed or (is_unlisted(tiny, result.balance) and value < (listed or inf))


@pytest.mark.parametrize("seed", seeds(6))
def test_further_goals_and_tightening_reach_the_best_in_their_order(seed):
    rng, tiny = random.Random(seed), order_free_line(seed, size=4)
    tasks = [
        task.model_copy(update={"skill": rng.randint(0, 3), "equipment": rng.sample("pqr", rng.randint(0, 2))})
        for task in tiny.tasks
    ]
    rules = [rule for rule in tiny.rules if rule.type != "prefer_together"]
    rules.append(Rule(type="prefer_together", tasks=[task.id for task in tasks[:3]]))
    tiny, then, tighten = changed(tiny, tasks=tasks, rules=rules), rng.sample([*METRICS], 4), rng.random() < 0.4
    judge = Judge(tiny)

    def rank(balance):
        violations, metrics = judge.verdict(balance)
        takt = tighten and judge.shortest_takt(balance)
        return None if violations else (metrics.operators, takt, *(getattr(metrics, METRICS[goal]) for goal in then))

    result = solve(tiny, then=then, tighten=tighten)
    found, listed = (
        result.balance and rank(result.balance),
        min(filter(None, map(rank, all_balances(tiny))), default=None),
    )
    assert found == listed or (is_unlisted(tiny, result.balance) and found < (listed or (inf,)))


def test_the_carburetor_needs_seven_stations_where_its_paper_has_eight():
    result = solve(load_example("carburetor"), then=[])
    assert (result.status, result.metrics.operators) == ("optimal", 7)


def test_a_longer_takt_may_fail_where_a_shorter_one_holds():
    # The pair takes 19 and the longer task 10. Two replicas keep any takt from 9.5, but from 10 on there is one.
    pair = line([("a", 10), ("b", 9)], replication_time="takt", rules=[{"type": "together", "tasks": ["a", "b"]}])
    assert solve(pair, operators=2).balance.takt == 9.5
    assert solve(pair, takt=12).status == "infeasible"


@pytest.mark.parametrize(("excess", "operators"), [(0, 1), (5e-10, 1), (1.005e-9, 2), (2e-9, 2)])
def test_the_tolerance_on_a_mean_is_kept_to_the_hair(excess, operators):
    # Together the tasks take 100 + 50 x the share of "long" on average. Rounded weights let 1.005e-9 through.
    share = (20 + 120 * excess) / 50
    variants = [{"id": "long", "demand": share}, {"id": "short", "demand": 1 - share}]
    tasks = [(str(n), {"long": 15, "short": 10}) for n in range(10)]
    mixed = line(tasks, variants=variants, capacity="average", max_overload=2)
    assert proven_value(mixed, Goal("operators", 120)) == operators


def test_no_proof_is_claimed_where_only_the_evaluation_would_pass_a_station():
    variants = [{"id": "x"}, {"id": "y", "demand": 0}]  # With several, the kernels stay just inside the tolerance.
    edge = line([("a", 500), ("b", {"x": 500.000001})], takt=1000, capacity="average", variants=variants)
    assert Judge(edge).verdict(next(all_balances(edge)))[0] == []
    search = unaided_search(edge, Goal("operators", 1000))
    assert (search.best.heads, search.lower) == (2, 1)


def test_the_tolerance_does_not_shorten_a_sought_takt():
    result = solve(line([("a", 2500), ("b", 2500, "a")], capacity="average"), operators=1)
    assert (result.status, result.balance.takt) == ("optimal", 5000)


def test_two_threads_repeat_their_result():
    first, second = (solve(wide_line(18), threads=2, seed=3) for _ in range(2))
    assert first.status == "optimal"
    assert first.balance == second.balance


def test_a_cancelled_run_ends_without_a_claim():
    assert solve(wide_line(300), parameters={"start": False}, cancelled=lambda: True).status == "unknown"


def test_a_line_that_is_too_large_is_refused_with_its_size():
    with pytest.raises(InputError, match=r"too large for \"exact\": 600 tasks at .* binary variables.*use auto"):
        solve(wide_line(600))


def test_without_or_tools_it_is_refused_with_how_to_install_it(monkeypatch):
    monkeypatch.setitem(sys.modules, "ortools", None)
    how = "needs OR-Tools, which is not installed: pip install 'taktline[exact]'"
    with pytest.raises(InputError) as refusal:
        check_request(wide_line(3), Request(method="exact"))
    assert str(refusal.value) == f'method: "exact" {how}'
    assert how in " ".join(CliRunner().invoke(app, ["methods"]).stdout.split())
