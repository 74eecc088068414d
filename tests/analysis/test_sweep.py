import pytest

import taktline
from taktline.analysis.parts import Part
from taktline.analysis.sweep import ANALYSIS, sweep
from taktline.analysis.sweep.request import SweepRequest
from taktline.model import InputError
from taktline.model.costs import Rates
from taktline.model.parsing import changed
from tests.lines import line

# Cut into 4, 3, 2 and 1 pieces, this chain's longest piece is at least 8, 11, 12 and 23.
CHAIN = [("a", 3), ("b", 8, "a"), ("c", 5, "b"), ("d", 7, "c")]
QUICK = {"threads": 1, "time_limit": 600}


def steps(found):
    return [(point.metrics.operators, point.balance.takt) for point in found.points]


def test_the_steps_cover_both_ends_of_the_range():
    found = sweep(line(CHAIN), takt=(9, 23), **QUICK)
    assert steps(found) == [(4, 8), (3, 11), (2, 12), (1, 23)]
    assert [tuple(end.takt for end in point.covers) for point in found.points] == [
        (9, 11),
        (11, 12),
        (12, 23),
        (23, 23),
    ]
    assert [(each.low, each.operators) for each in found.bound] == [(9, 4), (11, 3), (12, 2), (23, 1)]
    for point in found.points:
        verdict = taktline.evaluate(line(CHAIN), point.balance)
        assert (verdict.violations, verdict.metrics) == ([], point.metrics)
        assert (point.status, point.lower_bound) == ("optimal", point.balance.takt)
    assert found.gaps == []
    assert steps(sweep(line(CHAIN), takt=(11.5, 11.5), **QUICK)) == [(3, 11)]


@pytest.mark.parametrize(
    ("fields", "takt", "gap", "reason", "rest"),
    [
        ({}, (5, 11), (5, 8), "Task b takes 8 s, more than the takt of 7.999999 s", [(4, 8), (3, 11)]),
        ({"max_stations": 2}, (9, 22), (9, 12), "stations", [(2, 12)]),
        ({}, (2, 7), (2, 7), "Task b takes 8 s, more than the takt of 7 s", []),
    ],
)
def test_an_infeasible_part_is_shown_and_the_rest_stands(fields, takt, gap, reason, rest):
    found = sweep(line(CHAIN, **fields), takt=takt, **QUICK)
    assert [(each.low, each.high, each.status) for each in found.gaps] == [(*gap, "infeasible")]
    assert reason in found.gaps[0].reason
    assert steps(found) == rest


def test_volumes_become_takts_and_rates_a_cost_per_unit():
    on = line([{"id": "a", "time": 30, "equipment": ["press"]}, ("b", 30)], available_time=3600)
    rates = Rates(labour_per_hour=36, equipment={"press": 211_200})
    found = sweep(on, volume=(50, 100), rates=rates, **QUICK)
    assert (found.takt, steps(found), [point.volume for point in found.points]) == (
        (36, 72),
        [(2, 30), (1, 60)],
        [120, 60],
    )
    # An operator costs 0.01 a second, and the press 1 / 30 a second of the year's 220 shifts.
    assert [point.costs.per_unit for point in found.points] == pytest.approx([1.6, 2.6])
    assert [(end.efficiency, end.costs.per_unit) for end in found.points[1].covers][1] == pytest.approx(
        (0.833333, 3.12)
    )


@pytest.mark.parametrize(
    "fields",
    [
        {"layout": "u"},
        {"layout": "sided"},
        {"replication_time": "takt"},
        {"replication_time": 6},
        {"layout": "multi_manned", "max_operators": 2, "rules": [{"type": "apart", "tasks": ["a", "e"]}]},
    ],
)
def test_each_step_is_the_optimum_for_its_head_count(fields):
    on = line([*CHAIN, ("e", 4)], **fields)
    found = sweep(on, takt=(7, 28), **QUICK)
    optima = {}
    for heads in range(1, found.points[0].metrics.operators + 1):
        if best := taktline.solve(on, operators=heads, then=[], **QUICK).balance:
            optima.setdefault(best.takt, heads)
    assert steps(found) == [(heads, takt) for takt, heads in sorted(optima.items()) if takt <= 28]
    assert {point.status for point in found.points} == {"optimal"}


def test_a_step_is_smoothed():
    (point,) = sweep(line([("a", 10), *((name, 2) for name in "bcdefg")]), takt=(10, 10), **QUICK).points
    assert sorted(len(station.steps) for station in point.balance.stations) == [1, 3, 3]


def test_parts_join_to_one_staircase_and_resume_after_a_stop():
    on, request = line([(str(number), 1) for number in range(24)]), SweepRequest(takt=(1, 24), **QUICK)
    assert ANALYSIS.plan(on, request) == [200] * 3
    told = []
    stopped = ANALYSIS.work(on, request, Part(2, 3, told.append, lambda: bool(told)))
    unfinished = ANALYSIS.combine(request, [None, None, stopped])
    assert (steps(unfinished), [(gap.low, gap.high, gap.status) for gap in unfinished.gaps]) == (
        [(1, 24)],
        [(1, 24, "unknown")],
    )
    earlier = [None, None, ANALYSIS.finding.model_validate_json(stopped.model_dump_json())]
    findings = [ANALYSIS.work(on, request, Part(index, 3, told.append, bool, earlier[index])) for index in range(3)]
    found = ANALYSIS.combine(request, findings)
    assert steps(found) == [(24, 1), (12, 2), (8, 3), (6, 4), (5, 5), (4, 6), (3, 8), (2, 12), (1, 24)]
    assert {point.status for point in found.points} == {"optimal"}


@pytest.mark.parametrize(
    ("asked", "cause"),
    [
        ({"takt": (20, 10)}, "takt: the range 20:10 is reversed"),
        ({"takt": (1, 1e6)}, "too wide"),
        ({"takt": (0.05, 20)}, "from about 1 to 460 operators"),
        ({"takt": (0, 10)}, "must be at least"),
        ({}, "give a range"),
        ({"takt": (5, 9), "volume": (5, 9)}, "not both"),
        ({"volume": (5, 9)}, "available_time: the line has none"),
        ({"volume": (1e-6, 1e-5), "available_time": 1e9}, "outside"),
        ({"takt": (5, 9), "layout": "sided"}, "parallel stations need"),
    ],
)
def test_a_bad_range_is_refused(asked, cause):
    with pytest.raises(InputError, match=cause):
        sweep(changed(line(CHAIN), replication_time="takt"), **asked)
