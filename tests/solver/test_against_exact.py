"""Every bound, and every claim of `auto`, against the integer program."""

import random

import pytest

import taktline
from taktline.model.fields import from_ticks, to_ticks
from taktline.model.goal import Goal
from taktline.model.parsing import changed
from taktline.solver.bounds import Bounds
from taktline.solver.encoding import encode
from taktline.solver.graph import Graph
from tests.solver.random_lines import seeds

pytest.importorskip("ortools")
from tests.solver.order_free import order_free_line, proven_value


def assert_auto_claims_only_the_truth(line, truth, seed, **goal):
    result = taktline.solve(line, then=[], time_limit=2, threads=1, seed=seed, **goal)
    if truth is None:
        assert result.status in ("infeasible", "unknown")
        return
    assert result.status != "infeasible", result.reason
    assert result.lower_bound <= truth
    if result.balance:
        value = result.balance.takt if result.goal == "takt" else result.metrics.operators
        assert value == truth if result.status == "optimal" else value >= truth


@pytest.mark.parametrize("seed", seeds(40))
def test_bounds_and_auto_on_the_fewest_operators(seed):
    line = order_free_line(seed)
    heads = proven_value(line, Goal("operators", line.takt))
    assert_auto_claims_only_the_truth(line, heads, seed)
    if heads is None:
        return
    bounds, takt = Bounds(Graph.of(encode(line))), to_ticks(line.takt)
    assert bounds.heads(takt) <= heads
    assert bounds.weightings(takt, count=1000).sum(axis=0).max() <= heads + 1e-7
    assert bounds.work() <= heads * takt
    assert bounds.takt(heads) <= takt
    if too_short := bounds.stations(takt, heads) - 1:
        assert too_short < (line.max_stations or 99)
        assert proven_value(changed(line, max_stations=too_short), Goal("feasible", line.takt, 999)) is None
    assert_auto_claims_only_the_truth(line, heads, seed, takt=line.takt, operators=heads)
    if heads > 1:
        assert_auto_claims_only_the_truth(line, None, seed, takt=line.takt, operators=heads - 1)


@pytest.mark.parametrize("seed", seeds(24))
def test_bounds_and_auto_on_the_shortest_takt(seed):
    line, heads = order_free_line(seed), random.Random(seed).randint(2, 7)
    takt = proven_value(line, Goal("takt", most_operators=heads))
    assert_auto_claims_only_the_truth(line, takt and from_ticks(takt), seed, operators=heads)
    if takt is None:
        return
    bounds = Bounds(Graph.of(encode(line)))
    assert bounds.takt(heads) <= takt
    assert bounds.heads(takt) <= heads  # No takt leaves less idle time, so this is where a bound would overshoot.
    assert bounds.work() <= heads * takt
