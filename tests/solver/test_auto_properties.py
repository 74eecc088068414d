"""`auto` on random lines that are known to have a feasible balance."""

import pytest

import taktline
from tests.solver.random_lines import known_line, seeds

PATIENCE = 20
"""Seconds. Only a failing search uses them: each of these ends when it is as good as the known balance."""


def judged(line, result):
    assert result.balance is not None, f"{result.status}: {result.reason}"
    evaluation = taktline.evaluate(line, result.balance)
    assert evaluation.violations == []
    assert evaluation.metrics == result.metrics
    return evaluation.metrics


def solve_until(is_enough, line, **request):
    reached = []

    def watch(progress):
        if progress.best.balance and is_enough(progress):
            reached.append(progress)

    return taktline.solve(line, time_limit=PATIENCE, on_progress=watch, cancelled=lambda: bool(reached), **request)


@pytest.mark.parametrize("seed", seeds(80))
def test_a_balance_is_found_within_the_known_takt_and_head_count(seed):
    line, known = known_line(seed)
    operators = taktline.evaluate(line, known).metrics.operators
    result = taktline.solve(line, takt=line.takt, operators=operators, then=[], time_limit=PATIENCE, seed=seed)
    assert judged(line, result).operators <= operators
    assert result.balance.takt == line.takt


@pytest.mark.parametrize("seed", [seed for seed in seeds(80) if seed % 5 == 0])
def test_the_fewest_operators_and_their_bound_are_at_most_the_known(seed):
    line, known = known_line(seed)
    operators = taktline.evaluate(line, known).metrics.operators
    result = solve_until(lambda progress: progress.best.metrics.operators <= operators, line, seed=seed)
    assert result.lower_bound <= judged(line, result).operators <= operators


@pytest.mark.parametrize("seed", [seed for seed in seeds(80) if seed % 5 == 1])
def test_the_bound_on_the_takt_is_at_most_the_known_takt(seed):
    line, known = known_line(seed)
    operators = taktline.evaluate(line, known).metrics.operators
    result = solve_until(lambda _: True, line, operators=operators, seed=seed)
    assert judged(line, result).operators <= operators
    assert result.lower_bound <= min(result.balance.takt, known.takt)
