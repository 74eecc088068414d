import random
from itertools import combinations, permutations

import pytest

from taktline.analysis.orders import derive_precedence
from taktline.model import InputError


def test_one_order_is_a_chain():
    graph = derive_precedence("abc", ["cab"])
    assert graph.after == {"c": [], "a": ["c"], "b": ["a"]}
    assert graph.order_strength == 1


def test_tasks_that_were_done_both_ways_round_are_free():
    graph = derive_precedence("abcd", ["abcd", "acbd"])
    assert graph.after == {"a": [], "b": ["a"], "c": ["a"], "d": ["b", "c"]}
    assert graph.order_strength == 5 / 6


@pytest.mark.parametrize("seed", range(20))
def test_the_arcs_are_the_agreed_pairs_with_no_task_between(seed):
    chance, tasks = random.Random(seed), "abcdefgh"
    orders = [chance.sample(tasks, len(tasks)) for _ in range(chance.randint(1, 3))]
    agreed = set(permutations(tasks, 2)).intersection(*(combinations(order, 2) for order in orders))
    direct = {(a, b) for a, b in agreed if not any((a, c) in agreed and (c, b) in agreed for c in tasks)}
    assert {(a, b) for b, after in derive_precedence(tasks, orders).after.items() for a in after} == direct


def test_all_faults_of_the_orders_are_named():
    with pytest.raises(InputError) as error:
        derive_precedence("abc", ["abc", "aax"])
    assert str(error.value).splitlines() == [
        'order 2: has "x", which the line does not',
        'order 2: names "a" more than once',
        'order 2: lacks "b" and "c"',
    ]
    with pytest.raises(InputError, match="at least one order"):
        derive_precedence("abc", [])
