"""Every bound and every claim of `auto` on tiny lines, against all of their balances."""

import math
import random
from functools import lru_cache

import pytest

import taktline
from tests.solver.brute_force import MOST_OPERATORS, most_empty_stations, tiny_line, truth_of
from tests.solver.random_lines import seeds

SLACK = 5e-7
"""Under one tick: room for the rounding of floats, and no more."""


@lru_cache(maxsize=1)
def case(seed):
    line = tiny_line(seed)
    return line, truth_of(line)


def solve(line, **request):
    result = taktline.solve(line, then=[], time_limit=0.25, **request)
    assert (result.balance is not None) == (result.status in ("optimal", "feasible"))
    if result.balance:
        assert taktline.evaluate(line, result.balance).violations == []
    return result


def has_listed_balance(line, result):
    """A valid balance with more empty stations than the brute force tries may beat it."""
    stations = result.balance.stations if result.balance else None
    return bool(stations) and sum(not station.steps for station in stations) <= most_empty_stations(line)


def confirm(line, result, best, value_of):
    """`best` is the optimum of what `value_of` reads from a result, or None if the brute force has no balance."""
    if has_listed_balance(line, result):
        assert value_of(result) >= (best or math.inf) - SLACK, "the brute force missed a balance"
    if best is not None:
        assert result.status != "infeasible", result.reason
        assert (result.lower_bound or 0) <= best + SLACK
        assert result.status != "optimal" or value_of(result) <= best + SLACK


def type_1(line, truth, _):
    confirm(line, solve(line), truth.fewest_operators, lambda result: result.metrics.operators)


def type_2(line, truth, rng):
    most = rng.randint(1, MOST_OPERATORS - 1)
    result = solve(line, operators=most)
    best = min((takt for count, takt in truth.takts.items() if count <= most), default=None)
    confirm(line, result, best, lambda result: result.balance.takt)
    assert result.metrics is None or result.metrics.operators <= most


def type_f(line, truth, _):
    fewest = truth.fewest_operators
    if fewest is not None:
        result = solve(line, takt=line.takt, operators=fewest)
        assert result.status != "infeasible", result.reason
        assert (result.lower_bound or 0) <= fewest
    if fewest != 1:
        too_few = solve(line, takt=line.takt, operators=fewest - 1 if fewest else MOST_OPERATORS)
        assert not has_listed_balance(line, too_few), "the brute force missed a balance"


def type_e(line, truth, rng):
    low = rng.randint(1, 3)
    high = low + rng.randint(1, 2)
    result = solve(line, operators=(low, high))
    best = min((count * takt for count, takt in truth.takts.items() if low <= count <= high), default=None)
    confirm(line, result, best, lambda result: result.metrics.operators * result.balance.takt)
    assert result.metrics is None or low <= result.metrics.operators <= high


@pytest.mark.parametrize("check", [type_1, type_2, type_f, type_e])
@pytest.mark.parametrize("seed", seeds(16))
def test_bounds_and_claims_are_true(seed, check):
    check(*case(seed), random.Random(seed))
