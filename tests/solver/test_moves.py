"""The goal `moves`."""

import random

import pytest

import taktline
from taktline.evaluation import Judge
from taktline.model import InputError
from tests.lines import balance, line
from tests.solver.brute_force import all_balances, tiny_line
from tests.solver.random_lines import known_line, seeds

TASKS = [("a", 4), ("b", 4, "a"), ("c", 2), ("d", 5, "b"), ("e", 5, "d")]
TODAY = balance(10, ["a", "b", "c"], ["d", "e"])


def rebalanced(line, start, **request):
    return taktline.solve(line, start=start, parameters={"effort": 0.1}, time_limit=600, threads=1, **request)


def test_a_shorter_takt_moves_only_what_it_must():
    result = rebalanced(line(TASKS), TODAY, takt=8)  # c and e go to a third station.
    assert (result.metrics.operators, result.metrics.moves) == (3, 2)


def test_new_and_dropped_tasks_do_not_count():
    result = rebalanced(line([*TASKS[:2], *TASKS[3:], ("new", 2, "a")], takt=10), TODAY)
    assert (result.metrics.operators, result.metrics.moves) == (2, 0)


def test_an_operator_goes_without_renumbering_the_stations_behind():
    start = balance(10, ["a"], ["b"], ["c", "d"], ["e"])
    result = rebalanced(line(TASKS), start, takt=8, operators=3)
    assert (result.metrics.operators, result.metrics.stations, result.metrics.moves) == (3, 4, 1)


def test_the_current_balance_is_the_default_start():
    result = rebalanced(line(TASKS, current_balance=TODAY), None, takt=8, then=["moves"])
    assert result.metrics.moves == 2


@pytest.mark.parametrize(
    ("request_", "cause"),
    [
        ({"start": balance(10, ["x", "y", "a"])}, "another line: this line lacks 2 of its 3 tasks"),
        ({"start": balance(10, ["a"], ["a"])}, 'places "a" more than once'),
        ({"then": ["moves"]}, "needs a starting balance"),
        ({"start": TODAY, "method": "rpw"}, 'does not take the goal "moves"'),
    ],
)
def test_a_start_that_cannot_serve_is_refused(request_, cause):
    with pytest.raises(InputError, match=cause):
        taktline.solve(line(TASKS, takt=10), **request_)


def test_a_line_with_the_same_ids_is_told_by_its_precedence():
    chain = line([(str(n), 1, *([str(n - 1)] if n else [])) for n in range(30)], takt=10)
    with pytest.raises(InputError, match="breaks 29 of the 29 precedence relations"):
        taktline.solve(chain, start=balance(10, *([str(n)] for n in reversed(range(30)))))


@pytest.mark.parametrize("seed", seeds(24))
def test_a_balance_that_still_holds_stays_as_it_is(seed):
    line, known = known_line(seed)
    operators = taktline.evaluate(line, known).metrics.operators
    assert rebalanced(line, known, takt=line.takt, operators=operators, then=["moves"]).metrics.moves == 0


@pytest.mark.parametrize("seed", [0, 2, 3, 4, 6, 7])
def test_no_balance_of_a_tiny_line_has_fewer_moves(seed):
    tiny = tiny_line(seed)
    judge, balances = Judge(tiny), list(all_balances(tiny))
    start = random.Random(seed).choice(balances)  # It may well break a rule, as today's can after an edit.
    verdicts = (judge.verdict(each, start=start) for each in balances)
    valid = [(metrics.operators, metrics.moves) for violations, metrics in verdicts if not violations]
    result = rebalanced(tiny, start, then=["moves"])
    if valid:
        assert (result.metrics.operators, result.metrics.moves) <= min(valid)
    else:
        assert result.status == "infeasible"
