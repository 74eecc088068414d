"""Timings worked by hand."""

import pytest

from taktline.evaluation import evaluate
from tests.lines import balance, line

AB = [{"id": "A", "demand": 3}, {"id": "B", "demand": 1}]
CREW = {"layout": "multi_manned", "max_operators": 3}


def task(name, time, **fields):
    return {"id": name, "time": time, **fields}


def times(the_line, the_balance):
    """Each operator's times, by variant."""
    return [[*operator.time.values()] for operator in evaluate(the_line, the_balance).times]


def test_a_skipped_task_passes_on_readiness_and_takes_no_operator():
    chain = line([("a", 7), ("b", {"B": 2}, "a"), ("c", 1, "b")], variants=AB, **CREW)
    assert times(chain, balance(20, ["a", ("b", 2), ("c", 3)])) == [[7, 7], [0, 9], [8, 10]]


def test_a_task_with_only_machine_time_is_not_skipped():
    setups = {"forward": [["a", "cure", 2], ["cure", "c", 1], ["a", "c", 50]]}
    curing = line([("a", 3), task("cure", 0, machine_time=10), ("c", 4)], setups=setups)
    # The cure starts at 5 and ends at 15, after c has run from 6 to 10.
    assert times(curing, balance(20, ["a", "cure", "c"])) == [[15]]


def test_a_forward_setup_leads_from_the_last_task_that_the_variant_had():
    setups = {"forward": [["a", "b", 1], ["b", "c", 2], ["a", "c", 7]]}
    walking = line([("a", 1), ("b", {"B": 1}), ("c", 1)], variants=AB, setups=setups)
    assert times(walking, balance(20, ["a", "b", "c"])) == [[9, 6]]


def test_a_setup_runs_while_the_operator_would_wait():
    walking = line([("a", 6), ("b", 1), ("c", 1, "a")], setups={"forward": [["b", "c", 3]]}, **CREW)
    assert times(walking, balance(20, ["a", ("b", 2), ("c", 2)])) == [[6], [7]]


def test_a_task_without_a_zone_breaks_the_chain_of_zone_setups():
    setups = {"between": "zones", "forward": [["front", "rear", 5]]}
    zoned = line([task("a", 1, zone="front"), ("b", 1), task("c", 1, zone="rear")], setups=setups)
    assert times(zoned, balance(20, ["a", "b", "c"])) == [[3]]
    assert times(zoned, balance(20, ["a", "c", "b"])) == [[8]]


@pytest.mark.parametrize(
    ("capacity", "expected"), [("each", [3 + 9, 2 + 9, 4 + 9, 0]), ("average", [3 + 3, 2 + 3, 4 + 3, 0])]
)
def test_the_backward_setup_leads_to_the_first_task_on_any_variant(capacity, expected):
    # A starts with a (share 1/2), B with b (1/4), rare with c (no demand), idle with nothing: 4/2 + 4/4 = 3.
    variants = [{"id": "A", "demand": 2}, {"id": "B"}, {"id": "rare", "demand": 0}, {"id": "idle"}]
    tasks = [("c", {"rare": 2}), ("a", {"A": 1}), ("b", {"A": 2, "B": 2, "rare": 2})]
    setups = {"backward": [["b", "a", 4], ["b", "b", 4], ["b", "c", 9]]}
    walking = line(tasks, variants=variants, setups=setups, capacity=capacity)
    assert times(walking, balance(20, ["c", "a", "b"])) == [expected]


def test_a_machine_run_and_the_backward_setup_overlap():
    def time_with(run):
        return times(line([task("a", 2, machine_time=run)], setups={"backward": [["a", "a", 3]]}), balance(9, ["a"]))

    assert (time_with(1), time_with(6)) == ([[5]], [[8]])


@pytest.mark.parametrize("layout", [CREW, {"layout": "sided", "sides": ["L", "R", "top"]}])
@pytest.mark.parametrize(("places", "expected"), [(1, [5, 8, 12]), (2, [5, 3, 7]), (3, [5, 3, 4])])
def test_a_step_takes_the_place_in_its_zone_that_is_free_first(layout, places, expected):
    tasks = [task("a", 5, zone="z"), task("b", 3, zone="z"), task("c", 4, zone="z")]
    zoned = line(tasks, zone_capacity=places, **layout)
    assert times(zoned, balance(20, ["a", ("b", 2), ("c", 3)])) == [[time] for time in expected]


def test_a_machine_run_does_not_hold_the_zone():
    zoned = line([task("a", 2, machine_time=9, zone="z"), task("b", 3, zone="z")], **CREW)
    assert times(zoned, balance(20, ["a", ("b", 2)])) == [[11], [5]]


def test_synchronous_tasks_start_together_even_in_one_zone():
    tasks = [("a", 4), task("left", 3, zone="z"), task("right", 5, zone="z"), task("b", 1, zone="z")]
    lift = line(tasks, rules=[{"type": "synchronous", "tasks": ["right", "left"]}], **CREW)
    assert times(lift, balance(20, ["a", "left", ("right", 2), ("b", 3)])) == [[7], [9], [10]]


def test_a_skipped_member_does_not_hold_up_its_group():
    rules = [{"type": "synchronous", "tasks": ["left", "right"]}]
    lift = line([("a", 4), ("left", {"A": 3}), ("right", 3)], variants=AB, rules=rules, **CREW)
    assert times(lift, balance(20, ["a", "left", ("right", 2)])) == [[7, 4], [7, 3]]


def test_a_broken_synchronous_rule_is_timed_as_ordinary_steps():
    rules = [{"type": "synchronous", "tasks": ["left", "right"]}]
    lift = line([("a", 4), ("left", 3), ("b", 1), ("right", 3)], rules=rules, **CREW)
    assert times(lift, balance(20, ["a", "left", "b", ("right", 2)])) == [[8], [3]]


@pytest.mark.parametrize(("layout", "last"), [("multi_manned", 7), ("sided", 2), ("straight", 2)])
def test_a_task_spills_through_an_empty_station_on_multi_manned_lines_only(layout, last):
    spilling = line([task("a", 5, machine_time=20), ("b", 2, "a")], layout=layout)
    assert times(spilling, balance(10, ["a"], [], ["b"])) == [[25], [last]]


def test_a_zone_spills_over_but_an_operator_does_not():
    spilling = line([task("a", 13, zone="z"), ("b", 2), task("c", 2, zone="z")], **CREW)
    assert times(spilling, balance(10, ["a"], ["b", ("c", 2)])) == [[13], [2], [5]]


def test_a_predecessor_that_comes_later_is_not_waited_for():
    assert times(line([("a", 5), ("b", 2, "a")], **CREW), balance(10, ["b", ("a", 2)])) == [[2], [5]]


@pytest.mark.parametrize(("capacity", "expected", "cycle_time"), [("each", [14, 10], 14), ("average", [11, 7], 10)])
def test_an_operator_of_a_u_line_meets_two_variants(capacity, expected, cycle_time):
    tasks = [("a", {"A": 6, "B": 2}), ("b", {"A": 4, "B": 8})]
    cell = line(tasks, variants=AB, layout="u", capacity=capacity, max_overload=2)
    evaluation = evaluate(cell, balance(20, ["a", ("b", "return")]))
    assert [*evaluation.times[0].time.values()] == expected
    assert (evaluation.metrics.cycle_time, evaluation.metrics.work_time) == (cycle_time, 10)
