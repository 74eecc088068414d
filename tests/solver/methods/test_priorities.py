from taktline.solver.methods.priorities import DIRECT_SUCCESSORS, MEAN_TIME, priority_ranks, priority_values
from tests.lines import line
from tests.solver.methods.searches import search_on, worked_case

VARIANTS = [{"id": "x", "demand": 3}, {"id": "y", "demand": 1}]
DIAMOND = line([("a", 1), ("b", {"y": 8}, "a"), ("c", 3, "a"), ("d", 4, "b", "c")], variants=VARIANTS, takt=10)


def test_each_rule_values_the_tasks_of_a_diamond():
    values = priority_values(search_on(DIAMOND).graph)
    assert (values[:3] / 1e6).tolist() == [[1, 8, 3, 4], [1, 2, 3, 4], [10, 6, 7, 4]]  # d counts once in a's weight
    assert values[3:].tolist() == [[2, 1, 1, 0], [3, 1, 1, 0]]


def test_ranks_run_up_to_the_number_of_tasks_and_ties_share_one():
    ranks = priority_ranks(search_on(DIAMOND).graph)
    assert ranks[MEAN_TIME].tolist() == [1, 2, 3, 4]
    assert ranks[DIRECT_SUCCESSORS].tolist() == [4, 2.5, 2.5, 1]


def test_mean_times_are_those_of_simarias_table_4_1():
    means = priority_values(search_on(worked_case("u-line")[0]).graph)[MEAN_TIME] / 1e6
    assert [round(means[task - 1], 1) for task in (1, 6, 7, 14, 23, 24)] == [1.2, 2.6, 1.5, 0.5, 8.8, 3.9]
