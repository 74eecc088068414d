"""Task packages from chains."""

import pytest

from taktline import InputError, evaluate
from taktline.analysis.packages import accept_packages, suggest_packages, undo_packages
from tests.lines import balance, line


def suggested(of, longest=None):
    return ["".join(package.tasks) for package in suggest_packages(of, longest).suggested]


def test_chains_are_cut_to_size_and_implied_arcs_do_not_count():
    tasks = [("a", 4), ("b", 5, "a"), ("c", 6, "a", "b"), ("d", 2, "c"), ("e", 1, "d"), ("f", 1, "d"), ("g", 1, "f")]
    chained = line(tasks, takt=30)
    assert suggested(chained) == ["ab", "cd", "fg"]
    assert suggested(chained, 17) == ["abcd", "fg"]
    assert suggest_packages(chained, 99).longest == 30
    with pytest.raises(InputError, match="longest"):
        suggest_packages(chained, -1)


@pytest.mark.parametrize(
    ("first", "second", "fields"),
    [
        ({"side": "L"}, {"side": "R"}, {"layout": "sided"}),
        ({"zone": "front"}, {"zone": "rear"}, {}),
        ({"stations": [1]}, {"requires": ["lift"]}, {"stations": [{}, {"provides": ["lift"]}]}),
        ({"machine_time": 9}, {}, {}),
        ({"loads": {"space": 2}}, {"loads": {"space": 2}}, {"limits": {"space": 3}}),
        ({}, {}, {"rules": [{"type": "apart", "tasks": ["a", "b"]}]}),
        ({}, {}, {"setups": {"forward": [["a", "b", 9]]}}),
        ({}, {}, {"current_balance": balance(30, ["a"], ["b"])}),
    ],
)
def test_no_package_works_against_a_restriction(first, second, fields):
    tasks = [{"id": "a", "time": 1}, {"id": "b", "time": 1, "after": ["a"]}]
    assert suggested(line(tasks, takt=30)) == ["ab"]
    assert suggested(line([tasks[0] | first, tasks[1] | second], takt=30, **fields)) == []


def test_an_accepted_package_binds_and_undoing_it_gives_the_same_line():
    before = line([("a", 4), ("b", 5, "a")], takt=30)
    packages = suggest_packages(before).suggested
    packed = accept_packages(before, packages)
    assert [violation.kind for violation in evaluate(packed, balance(30, ["a"], ["b"])).violations] == ["together"]
    assert (suggest_packages(packed).accepted, suggested(packed)) == (packages, [])
    assert undo_packages(accept_packages(packed, packages), packages) == before
    with pytest.raises(InputError, match="no package of a, b"):
        undo_packages(before, packages)
