import pytest

from taktline.evaluation import evaluate
from taktline.model import InputError
from tests.lines import balance, line

ABC = [("a", 2), ("b", 2), ("c", 2)]
AB = [{"id": "A", "demand": 3}, {"id": "B", "demand": 1}]
CREW = {"layout": "multi_manned", "max_operators": 2}


def found(the_line, *stations, takt=10):
    return [(v.kind, v.tasks, v.stations) for v in evaluate(the_line, balance(takt, *stations)).violations]


def said(the_line, *stations, takt=10):
    (violation,) = evaluate(the_line, balance(takt, *stations)).violations
    return violation.message


def ruled(kind, tasks="ab", **fields):
    return line(ABC, rules=[{"type": kind, "tasks": [*tasks], **fields}], **CREW)


def test_an_unplaced_task_is_reported_once_and_breaks_no_rule():
    assert found(ruled("together"), ["a"]) == [("unplaced", ["b", "c"], [])]
    assert found(ruled("synchronous", "abc"), ["a", ("b", 2)]) == [("unplaced", ["c"], [])]


def test_precedence_counts_stations_then_steps():
    chain = line([("a", 1), ("b", 1, "a")])
    assert found(chain, ["a", "b"]) == []
    assert found(chain, ["b"], ["a"]) == [("precedence", ["b", "a"], [1, 2])]
    assert said(chain, ["b", "a"]) == 'Task "b" (station 1, step 1) must come after "a" (station 1, step 2).'


def test_precedence_on_a_u_line_runs_out_and_back():
    chain = line([("a", 1), ("b", 1, "a"), ("c", 1, "b")], layout="u")
    assert found(chain, [("c", "return"), "a"], [("b", "return")]) == []
    assert found(chain, ["a", ("b", "return")], [("c", "return")]) == [("precedence", ["c", "b"], [1, 2])]
    assert found(chain, ["a", ("b", "return")], ["c"]) == [("precedence", ["c", "b"], [1, 2])]


def test_capacity_for_each_variant_is_exact_to_the_tick():
    assert found(line([("a", 90_000_000.000001)]), ["a"], takt=90_000_000) == [("capacity", ["a"], [1])]
    rare = line([("a", {"A": 1, "B": 11})], variants=[{"id": "A"}, {"id": "B", "demand": 0}])
    assert said(rare, ["a"]) == 'Station 1 needs 11 s for variant "B", 1 s more than the takt (10 s).'


def test_average_capacity_limits_the_mean_and_the_peak():
    def mixed(a, b):
        return line([("a", {"A": a, "B": b})], variants=AB, capacity="average")

    assert found(mixed(9, 13), ["a"]) == []
    assert said(mixed(10, 12), ["a"]) == "Station 1 needs 10.5 s on average, 0.5 s more than the takt (10 s)."
    assert said(mixed(1, 14), ["a"]) == 'Station 1 needs 14 s for variant "B", 1 s more than 1.3 times the takt (13 s).'


def test_an_overload_names_replicas_waiting_and_the_worst_pair():
    replicated = line([("a", 15), ("b", 6)], replication_time="takt")
    assert said(replicated, ["a", "b"]) == "Station 1 needs 21 s, 1 s more than the takt times its 2 replicas (20 s)."
    assert said(line([("a", 6), ("b", 5, "a")], layout="sided"), ["a", ("b", 2)]) == (
        "Operator 2 (side R) at station 1 needs 11 s, 1 s more than the takt (10 s); waiting and setups take 6 s of it."
    )
    cell = line([("a", {"A": 6}), ("b", {"B": 6})], variants=AB, layout="u")
    assert 'variant "A" on the way out and variant "B" on the return leg' in said(cell, ["a", ("b", "return")])


def test_a_station_has_only_so_many_operators():
    assert found(line(ABC), ["a", "b", ("c", 2)]) == [("operator", ["c"], [1])]
    assert found(line(ABC, **CREW), ["a", ("b", 2), ("c", 3)]) == [("operator", ["c"], [1])]
    assert found(line(ABC, stations=[{"max_operators": 3}], **CREW), ["a", ("b", 2), ("c", 3)]) == []
    narrow = line(ABC, layout="sided", stations=[{"max_operators": 1}])
    assert found(narrow, [("a", 2)], ["b", ("c", 2)]) == []
    assert found(narrow, ["a", ("b", 2)], ["c"]) == [("operator", ["a", "b"], [1])]


def test_a_side_counts_on_sided_lines_only():
    right = [{"id": "a", "time": 1, "side": "R"}]
    assert found(line(right, layout="sided"), ["a"]) == [("side", ["a"], [1])]
    assert found(line(right, layout="sided"), [("a", 2)]) == found(line(right, **CREW), ["a"]) == []


def test_only_a_u_line_has_a_return_leg():
    assert found(line([("a", 1), ("b", 1, "a")]), [("a", "return"), "b"]) == [("leg", ["a"], [1])]


def test_a_task_keeps_to_its_stations_and_what_they_provide():
    fixed = line([{"id": "a", "time": 1, "stations": [2, 4]}])
    assert found(fixed, [], ["a"]) == []
    assert said(fixed, ["a"]) == 'Task "a" is at station 1, but may only be at station 2 or 4.'
    needy = line([{"id": "a", "time": 1, "requires": ["pit"]}], stations=[{"provides": ["pit"]}])
    assert found(needy, ["a"]) == []
    assert said(needy, [], ["a"]) == 'Task "a" requires "pit", which station 2 does not provide; move it to station 1.'


def test_limits_are_exact_and_do_not_grow_with_replicas():
    tasks = [{"id": n, "time": 6, "loads": {"area": a, "free": 9}} for n, a in zip("abc", (0.1, 0.2, 0.1), strict=True)]
    limited = line(tasks, limits={"area": 0.3}, replication_time=3)
    assert found(limited, ["a", "b"], ["c"]) == []
    assert found(limited, ["a", "b", "c"]) == [("limit", ["a", "b", "c"], [1])]


def test_empty_stations_count_toward_the_longest_line():
    assert found(line(ABC, max_stations=2), ["a", "b"], ["c"]) == []
    assert found(line(ABC, max_stations=2), ["a", "b"], [], ["c"]) == [("max_stations", ["c"], [3])]


@pytest.mark.parametrize(
    ("kind", "scope", "holds"),
    [
        ("together", None, [True, False, False]),
        ("together", "station", [True, True, False]),
        ("apart", None, [False, False, True]),
        ("apart", "operator", [False, True, True]),
    ],
)
def test_together_and_apart_follow_their_scope(kind, scope, holds):
    balances = [[["a", "b", "c"]], [["a", ("b", 2), "c"]], [["a"], ["b", "c"]]]
    kinds = [[violation[0] for violation in found(ruled(kind, scope=scope), *stations)] for stations in balances]
    assert kinds == [[] if held else [kind] for held in holds]


def test_a_distance_is_absolute_and_may_keep_stations_empty():
    assert found(ruled("distance", min=2, max=2), ["b"], ["c"], ["a"]) == []
    assert found(ruled("distance", min=2), ["a", "c"], ["b"]) == [("distance", ["a", "b"], [1, 2])]
    assert found(ruled("distance", max=0), ["a", "c"], ["b"]) == [("distance", ["a", "b"], [1, 2])]
    assert found(ruled("distance", empty=True), ["a", "c"], [], ["b"]) == []
    assert found(ruled("distance", empty=True), ["a"], ["c"], ["b"]) == [("distance", ["a", "b"], [1, 2, 3])]


def test_a_broken_synchronous_rule_says_what_to_change():
    lift = ruled("synchronous")
    assert found(lift, ["c", ("b", 2), "a"]) == []
    assert "not at one station" in said(lift, ["a", "c"], [("b", 2)])
    assert "one operator has" in said(lift, ["a", "b", "c"])
    assert "other steps lie between" in said(lift, ["a", "c", ("b", 2)])
    chained = line([("a", 1), ("b", 1, "a")], rules=[{"type": "synchronous", "tasks": ["a", "b"]}], **CREW)
    assert '"a" must end before "b" starts' in said(chained, ["a", ("b", 2)])


def test_a_balance_that_cannot_be_judged_is_refused_with_all_its_faults():
    with pytest.raises(InputError) as refusal:
        evaluate(line(ABC), balance(None, ["a", "x"], ["a"]))
    assert [str(fault) for fault in refusal.value.faults] == [
        "takt: neither the balance nor the line has a takt to judge it at",
        'station 1, step 2: unknown task "x"',
        'station 2, step 1: task "a" is already placed at station 1',
    ]
    with pytest.raises(InputError, match="unknown task"):
        evaluate(line(ABC, takt=5), balance(None, ["x"]))
