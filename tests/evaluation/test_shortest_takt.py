from taktline.evaluation import Judge, shortest_takt
from tests.lines import balance, line
from tests.solver.random_lines import known_line, seeds


def holds(judge, the_balance, takt):
    return not judge.verdict(the_balance.model_copy(update={"takt": round(takt, 6)})).violations


def test_it_is_rounded_up_to_six_decimals_and_needs_no_takt_to_start_from():
    assert shortest_takt(line([("a", 10)], replication_time=4), balance(None, ["a"])) == 3.333334
    assert shortest_takt(line([("a", 0)]), balance(None, ["a"])) == 0.000001


def test_the_tolerance_of_average_capacity_does_not_shave_a_round_figure():
    assert shortest_takt(line([("a", 5000)], capacity="average"), balance(None, ["a"])) == 5000


def test_spill_over_grows_as_the_takt_shrinks():
    # At a takt t, b waits 14 - t on variant B, so its mean is 10 + (14 - t) / 2, which is t at 11 1/3.
    tasks = [("a", {"A": 2, "B": 14}), ("b", 10, "a")]
    fields = {"layout": "multi_manned", "capacity": "average", "max_overload": 2}
    spilling = line(tasks, variants=[{"id": "A"}, {"id": "B"}], **fields)
    assert shortest_takt(spilling, balance(50, ["a"], ["b"])) == 11.333334


def test_it_stops_where_a_station_would_gain_a_replica():
    fields = {"replication_time": "takt", "capacity": "average", "max_overload": 3}
    replicated = line([("a", {"A": 4, "B": 18})], variants=[{"id": "A"}, {"id": "B"}], **fields)
    assert shortest_takt(replicated, balance(10, ["a"])) == 9


def test_an_overloaded_balance_may_lose_replicas_on_the_way_to_a_takt_that_holds():
    replicated = line([("a", 11), ("b", 9), ("c", 9)], replication_time="takt")
    assert shortest_takt(replicated, balance(10, ["a", "b", "c"])) == 29


def test_a_random_balance_holds_at_it_and_not_a_tick_below():
    for seed in seeds(200):
        the_line, known = known_line(seed)
        judge = Judge(the_line)
        takt = judge.shortest_takt(known)
        assert holds(judge, known, takt), f"seed {seed}"
        assert the_line.replication_time == "takt" or not holds(judge, known, takt - 1e-6), f"seed {seed}"
