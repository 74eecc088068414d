"""Where tasks may go, and why they are where they are."""

import random

import pytest

from taktline.evaluation import Judge, destinations
from taktline.model import Balance, BalanceStation, InputError, Step
from tests.lines import balance, line
from tests.solver.random_lines import known_line, seeds

CHAIN = [("a", 6), ("b", 3, "a"), ("c", 4, "b"), ("d", 2)]


def moved(start, tasks, place, position):
    stations = [[*station.steps] for station in start.without(tasks).stations]
    stations += [[]] * (place.station - len(stations))
    stations[place.station - 1][position:position] = [
        Step(task=task, operator=place.operator, leg=place.leg) for task in tasks
    ]
    return Balance(takt=start.takt, stations=[BalanceStation(steps=steps) for steps in stations])


@pytest.mark.parametrize("seed", seeds(32))
def test_each_position_gets_the_verdict_and_the_load_that_judging_the_moved_balance_gives(seed):
    whole, start = known_line(seed)
    judge, dice = Judge(whole), random.Random(seed)
    found = judge.destinations(start, dice.sample(sorted(start.tasks()), dice.choice([1, 1, 2])), "peak")
    for place in found.places:
        for spot in place.positions:
            (violations, _), loads = judge.overview(moved(start, found.tasks, place, spot.position), "peak")
            assert bool(violations) == bool(spot.reason) or (found.left_behind and not spot.reason)
            load = next(each for each in loads if (each.station, each.operator) == (place.station, place.operator))
            assert spot.after in (None, load.time)
        assert (place.reason is None) == any(spot.reason is None for spot in place.positions)


@pytest.mark.parametrize("seed", seeds(16))
def test_a_task_of_a_valid_balance_may_stay_where_it_is(seed):
    whole, start = known_line(seed)
    judge = Judge(whole)
    for task in sorted(start.tasks())[:4]:
        reasons = judge.reasons(start, task)
        assert reasons.station in reasons.open
        assert all(each.holds for each in [*reasons.predecessors, *reasons.successors, *reasons.conditions])


def legal_positions(judge, start, task):
    places = judge.destinations(start, [task]).places
    return [
        (place.station, place.operator, place.leg, spot)
        for place in places
        for spot in place.positions
        if not spot.reason
    ]


@pytest.mark.parametrize("seed", seeds(24))
def test_the_shortcut_for_large_lines_finds_the_same_legal_positions(seed, monkeypatch):
    whole, start = known_line(seed)
    judge, task = Judge(whole), min(start.tasks())
    legal = legal_positions(judge, start, task)
    monkeypatch.setattr(destinations, "TIME_ALL_UP_TO", 0)
    assert legal_positions(judge, start, task) == legal != []


def test_on_a_large_line_a_legal_gap_is_found_behind_one_that_overloads_and_the_rest_go_untimed(monkeypatch):
    monkeypatch.setattr(destinations, "TIME_ALL_UP_TO", 0)
    setups = {"between": "tasks", "forward": [["x", "a", 2], ["x", "b", 2], ["c", "x", 2]], "backward": []}
    judge = Judge(line([("a", 2), ("b", 2), ("c", 2), ("d", 9), ("x", 3)], setups=setups))
    place = judge.destinations(balance(10, "abc", "d", "x"), ["x"]).places[0]
    assert [(spot.after, spot.reason is None) for spot in place.positions] == [
        (11, False),
        (None, False),
        (9, True),
        (None, False),
    ]


def test_places_give_the_loads_before_and_after_and_the_sentence():
    first, second, new = Judge(line(CHAIN)).destinations(balance(10, "ad", "bc"), ["b"]).places
    assert (first.before, first.after) == (8, 11)
    assert first.reason == "Station 1 needs 11 s, 1 s more than the takt (10 s)."
    assert (second.before, second.without, second.after, second.reason) == (7, 4, 7, None)
    assert [spot.reason is None for spot in second.positions] == [True, False]
    assert new.reason == 'Task "c" (station 2, step 1) must come after "b" (station 3, step 1).'


def test_unplaced_tasks_are_put_in_an_order_that_precedence_allows():
    found = Judge(line(CHAIN)).destinations(balance(20), ["c", "a", "b"])
    assert found.tasks == ["a", "b", "c"]
    assert [(place.station, place.after, place.reason) for place in found.places] == [(1, 13, None)]


def test_a_station_that_loses_its_replica_with_the_task_is_reported():
    judge = Judge(line([("long", 7), ("a", 6), ("b", 5)], replication_time=6))
    found = judge.destinations(balance(10, ["long", "a", "b"]), ["long"])
    assert found.left_behind == ["Station 1 needs 11 s, 1 s more than the takt (10 s)."]


@pytest.mark.parametrize(
    ("bounds", "words"),
    [
        ({}, 'any number of stations from "c"'),
        ({"min": 1}, 'at least 1 station from "c"'),
        ({"max": 2}, '0 to 2 stations from "c"'),
        ({"min": 2, "max": 2, "empty": True}, '2 stations from "c", with no work between them'),
    ],
)
def test_every_distance_rule_reads_as_a_sentence(bounds, words):
    judge = Judge(line(CHAIN, rules=[{"type": "distance", "tasks": ["b", "c"], **bounds}]))
    (condition,) = judge.reasons(balance(10, "ad", "b", "c"), "b").conditions
    assert condition.message == f"It must be {words}."


def test_the_reasons_name_neighbours_rules_and_what_blocks_the_next_stations():
    judge = Judge(line(CHAIN, rules=[{"type": "apart", "tasks": ["b", "c"]}]))
    reasons = judge.reasons(balance(10, "ad", "b", "c", ""), "b")
    assert [(each.task, each.station) for each in reasons.predecessors + reasons.successors] == [("a", 1), ("c", 3)]
    assert [each.message for each in reasons.conditions] == ['It must not share a station with "c".']
    assert (reasons.reachable, reasons.open) == ([1, 2, 3], [2])
    assert [each.message for each in reasons.obstacles] == [
        "Station 1 needs 11 s, 1 s more than the takt (10 s).",
        'Station 3 has tasks "b" and "c", which must not share a station.',
    ]


def test_an_unknown_task_is_refused():
    with pytest.raises(InputError, match='no task "z"'):
        Judge(line(CHAIN)).destinations(balance(10, "a"), ["a", "z"])
