"""Each tactic alone, on a counted effort: what it hands in is valid by the evaluation, and it does its job."""

import random
from dataclasses import replace

import numpy as np
import pytest

import taktline
from benchmarks.generated import planted, with_variants, with_zones
from taktline.model import Line, parse
from taktline.model.goal import Goal
from taktline.solver.draft import Draft
from taktline.solver.search.exchange_tactics import gathering, squeezing
from taktline.solver.search.lanes import BOLDNESS, Lane, merge
from taktline.solver.search.local_tactics import draining
from taktline.solver.search.quests import Aim
from taktline.solver.search.recipes import draw_recipe
from taktline.solver.search.repertoire import tactics_for
from taktline.solver.search.sequence_tactics import reordering
from taktline.solver.search.window_repair import repairing_windows
from taktline.solver.session import Clock, Search
from tests.lines import line
from tests.solver.random_lines import known_line, seeds


def lane_on(line, start=None):
    """A lane whose search has a balance: by default the worst, with a station for each task."""
    search = Search(line, Goal("operators", line.takt), [], Clock(1e6), seed=0, threads=1)
    rank = search.problem.rank
    worst = Draft(search.takt, np.argsort(rank), rank, np.zeros_like(rank))
    assert search.offer(Draft.of_balance(line, start, search.takt) if start else worst)
    return Lane(search, 0)


def follow(lane, tactic, effort, *, below=1):
    """Run a tactic, judge all that it hands in, and give the fewest operators."""
    search, judge, going = lane.search, taktline.Judge(lane.search.line), tactic(lane)
    while effort > 0:
        lane.aims = [[Aim(search.takt, search.best.heads - below, search.problem.most_stations)]]
        effort -= max(lane.spend(going, 2_000_000), 2_000_000)
        for draft in lane.found:
            assert judge.verdict(draft.balance(search.line, search.problem)).violations == []
        merge([lane])
    return search.best.heads


@pytest.mark.parametrize("layout", ["straight", "u"])
@pytest.mark.parametrize("tactic", [gathering, squeezing, repairing_windows, draining])
def test_from_a_station_for_each_task_a_tactic_comes_near_the_hidden_balance(tactic, layout):
    plain = parse(Line, planted(10, 3, 1, idle=60, reach=8) | {"layout": layout})
    assert follow(lane_on(plain), tactic, 1.5e8) <= 11


@pytest.mark.parametrize("tactic", [reordering, repairing_windows, draining])
def test_so_it_does_with_setups_zones_and_variants(tactic):
    busy = parse(Line, with_zones(with_variants(planted(5, 4, 2, idle=200, reach=6), 4, 0), 0))
    assert follow(lane_on(busy), tactic, 1.5e8) <= 6


@pytest.mark.parametrize("seed", seeds(40))
def test_windows_keep_every_restriction(seed):
    line, known = known_line(seed)
    operators = taktline.evaluate(line, known).metrics.operators
    assert follow(lane_on(line, known), repairing_windows, 2e7, below=0) <= operators


@pytest.mark.parametrize("seed", seeds(60))
def test_the_fill_by_subset_sums_misses_no_balance_that_enumeration_finds(seed):
    chance = random.Random(seed)
    takt = chance.choice([20, 64, 150, 1000])
    tasks = [
        (str(n), chance.randint(0, takt * 2 // 3), *map(str, chance.sample(range(n), min(n, chance.randint(0, 2)))))
        for n in range(13)
    ]
    lane = lane_on(line(tasks, takt=takt))

    def fewest(heads, keenness):
        aim = Aim(lane.search.takt, heads, 99)
        recipe = replace(draw_recipe(lane, aim, 10_000, seed), budget=10**6, brood=0, keenness=keenness)
        going = lane.start_pass("test", recipe, aim)
        list(going.run())
        assert going.beam.exact
        return going.draft(aim.takt) and going.beam.best_heads

    truth = fewest(13, None)
    assert (fewest(13, np.ones(13)), fewest(truth, np.ones(13)), fewest(truth - 1, np.ones(13))) == (truth, truth, None)


def test_no_two_tactics_share_a_floor_on_which_one_may_be_paused():
    lane, users = lane_on(parse(Line, with_zones(planted(5, 4, 2), 0))), {}
    lane.search.best, lane.aims = None, [[Aim(lane.search.takt, 1, 99)]] * len(BOLDNESS)
    start_pass = lane.start_pass
    for tactic in tactics_for(lane):

        def noting(user, *arguments, tactic=tactic, **keywords):
            assert keywords.get("relaxed") or users.setdefault(user, tactic) is tactic
            return start_pass(user, *arguments, **keywords)

        lane.start_pass = noting
        lane.spend(tactic(lane), 5_000_000)
    assert len(users) == 4
