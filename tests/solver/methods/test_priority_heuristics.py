from tests.lines import line
from tests.solver.methods.searches import solved, stations_of, worked_case


def test_lcr_gives_table_8_of_dalle_mura_and_dini_at_that_balances_cycle_time():
    carburetor, table_8 = worked_case("carburetor-lcr")
    assert stations_of(solved(carburetor, "lcr", takt=2.21).balance) == stations_of(table_8)


def test_lcr_at_the_papers_takt_takes_the_longer_task_that_table_8_passes_over():
    result = solved(worked_case("carburetor-lcr")[0], "lcr")
    assert stations_of(result.balance)[0] == {"12", "13", "14"}  # 0.78 + 0.73 + 0.73 fits 2.28
    assert result.metrics.operators == 8


def test_rpw_starts_with_the_heaviest_chain_and_lcr_with_the_longest_task():
    tasks = line([("short", 3), ("next", 6, "short"), ("long", 8)], takt=10)
    assert stations_of(solved(tasks, "rpw").balance) == [{"short", "next"}, {"long"}]
    assert stations_of(solved(tasks, "lcr").balance) == [{"long"}, {"short", "next"}]


def test_a_long_task_doubles_its_station_which_then_takes_a_task_that_did_not_fit():
    tasks = [("a", 4), ("b", {"x": 7}, "a"), ("c", {"y": 13}, "a"), ("d", 10, "b", "c")]
    variants = [{"id": "x", "demand": 9}, {"id": "y", "demand": 1}]
    result = solved(line(tasks, variants=variants, takt=10, replication_time="takt"), "rpw")
    assert stations_of(result.balance) == [{"a", "b", "c"}, {"d"}]
    assert result.metrics.operators == 3


def test_tasks_that_must_share_a_station_are_placed_as_one():
    tasks = [("a", 5), ("b", 3, "a"), ("between", 2, "b"), ("c", 2, "between"), ("d", 1)]
    rules = [{"type": "together", "tasks": ["b", "c"]}]
    result = solved(line(tasks, rules=rules, takt=10), "rpw")
    assert stations_of(result.balance) == [{"a", "d"}, {"b", "between", "c"}]
