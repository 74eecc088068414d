import pytest

import taktline
from taktline.examples import EXAMPLES, load_example
from taktline.model import InputError, Pins, Request, parse
from taktline.solver.run import run
from tests.lines import balance, line

CHAIN = [("a", 4), ("b", 6, "a"), ("c", 5, "b"), ("d", 5, "c"), ("e", 4, "d")]


def places(result):
    return {
        step.task: (number, step.operator, step.leg)
        for number, station in enumerate(result.balance.stations, 1)
        for step in station.steps
    }


@pytest.mark.parametrize(
    ("settings", "operators", "takt", "bound"),
    [
        ({"takt": 11}, 3, 11, 3),
        ({"takt": 11, "tighten": True}, 3, 10, 3),  # a b | c d | e, or a b | c | d e
        ({"operators": 2}, 2, 14, 14),  # a b | c d e
        ({"operators": (2, 4)}, 2, 14, 28),  # against 3 x 10 and 4 x 9
        ({"operators": (4, 5)}, 5, 6, 30),
        ({"takt": 8, "layout": "u"}, 4, 8, 4),  # a and e share the first operator
    ],
)
def test_each_goal_is_reached_and_proven(settings, operators, takt, bound):
    result = taktline.solve(line(CHAIN), **settings)
    assert (result.status, result.metrics.operators, result.balance.takt) == ("optimal", operators, takt)
    assert result.lower_bound == bound


def test_a_takt_between_two_possible_loads_is_no_reason_to_refuse():
    fours = line([("a", 20), ("b", 20), ("c", 8), ("d", 12, "b", "c")])
    assert taktline.solve(fours, takt=25.4, operators=3).metrics.operators == 3


def test_decimals_add_up_exactly():
    assert taktline.solve(line([("a", 0.1), ("b", 0.2)]), takt=0.3).metrics.operators == 1


def test_the_tolerance_of_average_capacity_is_used_to_its_end():
    tight = line([("a", 500), ("b", 500.000001)], capacity="average")
    assert taktline.solve(tight, takt=1000).metrics.operators == 1


@pytest.mark.parametrize("settings", [{"takt": 5}, {"operators": 2}])
def test_a_line_without_any_work_gets_one_operator(settings):
    result = taktline.solve(line([("a", 0), ("b", 0, "a")]), **settings)
    assert (result.status, result.metrics.operators) == ("optimal", 1)


def test_smoothing_spreads_the_work():
    result = taktline.solve(line([(str(number), 1) for number in range(12)]), takt=5)
    assert [len(station.steps) for station in result.balance.stations] == [4, 4, 4]


def test_further_goals_follow_their_order():
    # Pairing by skill splits the tools, and pairing by tool splits the skills.
    tasks = [
        {"id": f"{skill}{tool}", "time": 5, "skill": skill, "equipment": [tool]} for skill in (0, 3) for tool in "xy"
    ]
    by_skill = taktline.solve(line(tasks), takt=10, then=["skills", "equipment"]).metrics
    by_tool = taktline.solve(line(tasks), takt=10, then=["equipment", "skills"]).metrics
    assert (by_skill.skill_index, by_skill.equipment_count) == (3, 4)
    assert (by_tool.skill_index, by_tool.equipment_count) == (6, 2)


def test_work_time_puts_steps_in_the_order_of_least_setup():
    forward = [[one, other, 0 if one + other in ("ca", "ab") else 3] for one in "abc" for other in "abc"]
    slow = line([(name, 2) for name in "abc"], setups={"forward": forward})
    assert taktline.solve(slow, takt=20, then=["work_time"]).metrics.work_time == 6


def test_preferences_are_met_where_they_can_be():
    rules = [{"type": "prefer_together", "tasks": pair} for pair in (["a", "d"], ["b", "c"])]
    assert taktline.solve(line([(n, 5) for n in "abcd"], rules=rules), takt=10).metrics.preferences_missed == 0


def test_a_multi_manned_line_is_made_short():
    crews = line([(str(number), 10) for number in range(9)], layout="multi_manned", max_operators=3)
    metrics = taktline.solve(crews, takt=10).metrics
    assert (metrics.operators, metrics.stations) == (9, 3)


@pytest.mark.parametrize("key", EXAMPLES)
def test_every_example_can_be_balanced(key):
    example = load_example(key)
    result = taktline.solve(example, takt=example.effective_takt, operators=len(example.tasks), then=[], time_limit=60)
    assert taktline.evaluate(example, result.balance).violations == []


def test_an_interrupted_run_goes_on_from_its_best():
    earlier = balance(11, "ab", "c", "de")
    assert run(line(CHAIN), Request(takt=11, then=[]), resume=earlier).balance == earlier


@pytest.mark.parametrize(
    ("fields", "pin", "place"),
    [
        ({}, {"station": 4}, (4, 1, "out")),
        ({"layout": "u"}, {"station": 1, "leg": "return"}, (1, 1, "return")),
        ({"layout": "sided"}, {"station": 3, "operator": 2}, (3, 2, "out")),
        ({"layout": "multi_manned", "max_operators": 3}, {"station": 3, "operator": 3}, (3, 3, "out")),
    ],
)
def test_a_pinned_task_stays(fields, pin, place):
    pins = parse(Pins, {"tasks": [{"task": "e", **pin}]})
    result = taktline.solve(line(CHAIN, **fields), takt=11, pins=pins)
    assert (places(result)["e"], result.metrics.operators, result.status) == (place, 3, "optimal")


def test_a_closed_station_takes_no_other_task():
    pins = parse(Pins, {"tasks": [{"task": "a", "station": 1}], "closed_stations": [1]})
    result = taktline.solve(line(CHAIN), takt=10, pins=pins)
    assert [step.task for step in result.balance.stations[0].steps] == ["a"]
    assert result.metrics.operators == 4


def test_pins_that_cannot_hold_are_refused_by_task():
    pins = parse(Pins, {"tasks": [{"task": "z", "station": 1}, {"task": "a", "station": 1, "operator": 2}]})
    with pytest.raises(InputError) as caught:
        taktline.solve(line(CHAIN), takt=10, pins=pins)
    assert str(caught.value).splitlines() == [
        'pin on task "z": the line has no such task',
        'pin on task "a": station 1 has no operator 2',
    ]


@pytest.mark.parametrize(("name", "stations"), [("P148_403_BARTHOL", 14), ("P58_54_WARNECKE", 31)])
def test_public_instances_are_solved_and_proven(shared, name, stations):
    result = taktline.solve(taktline.read(shared / f"benchmarks/scholl-1/{name}.alb"), then=[], time_limit=120)
    assert (result.status, result.metrics.stations) == ("optimal", stations)


@pytest.mark.parametrize("takt", [5, 7, 11])
def test_many_equal_tasks_do_not_dominate_each_other_out_of_a_balance(takt):
    equal = line([(str(number), 1) for number in range(40)])
    result = taktline.solve(equal, takt=takt, then=[], threads=1, parameters={"effort": 0.01}, time_limit=600)
    assert (result.status, result.metrics.operators) == ("optimal", -(-40 // takt))
