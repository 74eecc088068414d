import pytest

from taktline import evaluate
from taktline.analysis.parts import Part
from taktline.analysis.restriction_costs import ANALYSIS, RestrictionCostsRequest, restriction_costs
from taktline.analysis.restriction_costs.report import report_of
from taktline.model import InputError
from tests.lines import line

QUICK = {"threads": 1, "time_limit": 600}
FOUR = [("a", 6), ("b", 4), ("c", 7), ("d", 3)]
"""At a takt of 10, two operators do only as a + b and c + d."""


def rule(kind, tasks):
    return {"type": kind, "tasks": [*tasks]}


def verdicts(found):
    return [(each.key, each.effect, each.saved, each.proven) for each in found.restrictions]


def test_restrictions_are_ranked_by_the_operators_that_they_cost():
    on = line(
        FOUR, takt=10, max_stations=9, rules=[rule("apart", "ac"), rule("prefer_together", "ad"), rule("apart", "ab")]
    )
    found = restriction_costs(on, **QUICK)
    assert verdicts(found) == [
        ("rule:3", "costs", 1, True),
        ("rule:1", "free", 0, True),
        ("max_stations", "free", 0, True),
    ]
    assert (found.base.status, found.base.metrics.operators, found.all_together.saved) == ("optimal", 3, 1)
    assert evaluate(on, found.base.balance).violations == []
    dearest = found.restrictions[0]
    assert dearest.words == "Tasks a and b must not share a station"
    assert [(each.kind, sorted(each.tasks)) for each in evaluate(on, dearest.result.balance).violations] == [
        ("apart", ["a", "b"])
    ]


def test_two_restrictions_may_cost_only_together():
    tasks = [
        {"id": "a", "time": 5, "stations": [1], "loads": {"space": 2}},
        {"id": "b", "time": 5, "requires": ["hoist"], "loads": {"space": 2}},
    ]
    on = line(tasks, takt=10, stations=[{}, {"provides": ["hoist"]}], limits={"space": 3})
    found = restriction_costs(on, **QUICK)
    assert verdicts(found) == [(key, "free", 0, True) for key in ("stations:a", "requires:hoist", "limit:space")]
    assert (found.all_together.saved, found.all_together.proven) == (1, True)
    assert restriction_costs(on, only=["stations:a", "requires:hoist"], **QUICK).all_together.saved == 0


def test_a_restriction_that_makes_the_line_infeasible_is_shown_as_that():
    found = restriction_costs(line(FOUR, takt=10, rules=[rule("apart", "bd"), rule("together", "ac")]), **QUICK)
    assert verdicts(found) == [("rule:2", "blocks", None, True), ("rule:1", "still_infeasible", None, True)]
    assert (found.base.status, found.restrictions[0].operators) == ("infeasible", 2)


def test_a_saving_is_proven_only_by_bounds_and_is_never_negative():
    on, request = (
        line(FOUR, takt=10, rules=[rule("apart", "ab"), rule("apart", "ac")]),
        RestrictionCostsRequest(**QUICK),
    )
    first, second = (ANALYSIS.work(on, request, Part(index, 2, lambda _: None, bool)) for index in range(2))
    assert verdicts(report_of([first, second])) == [("rule:1", "costs", 1, True), ("rule:2", "free", 0, True)]
    assert verdicts(report_of([first])) == [("rule:1", "costs", 1, True), ("rule:2", "unknown", None, False)]

    # As if the time had run out with weak bounds, and the second part had had bad luck.
    weak = {"status": "feasible", "lower_bound": 2}
    base = first.base.model_copy(update=weak)
    worse = base.model_copy(update={"metrics": base.metrics.model_copy(update={"operators": 4})})
    parts = [
        first.model_copy(update={"base": base}),
        second.model_copy(update={"base": worse, "without": {"rule:2": worse}}),
    ]
    found = [
        (each.saved, each.saved_at_least, each.saved_at_most, each.proven) for each in report_of(parts).restrictions
    ]
    assert found == [(1, 0, 1, False), (0, 0, 1, False)]


def test_a_line_without_restrictions_has_only_its_base():
    found = restriction_costs(line(FOUR), takt=10, **QUICK)
    assert (found.restrictions, found.all_together, found.base.metrics.operators) == ([], None, 2)


@pytest.mark.parametrize(
    ("on", "asked", "cause"),
    [
        (line(FOUR), {}, "takt: the line has none"),
        (line(FOUR), {"takt": -1}, "takt: must be at least"),
        (line(FOUR, takt=10), {"only": ["rule:1"]}, 'no restriction "rule:1"'),
        (line(FOUR, takt=10, rules=[rule("apart", "ab")] * 301), {}, "301 restrictions; choose at most 300"),
    ],
)
def test_bad_input_is_refused(on, asked, cause):
    with pytest.raises(InputError, match=cause):
        restriction_costs(on, **asked)
