"""A guard on the quality of `auto`, by a fixed amount of work: the same on a slow machine as on a fast one."""

import pytest

import taktline
from benchmarks.generated import planted, with_variants, with_zones
from taktline.model import Line, parse


def solved(line, effort, **request):
    return taktline.solve(line, parameters={"effort": effort}, time_limit=600, threads=2, **{"then": [], **request})


@pytest.mark.parametrize(
    ("document", "effort", "operators"),
    [
        (planted(60, 6, 1), 0.3, 60),
        (planted(150, 2, 4, idle=40), 0.3, 150),
        (with_variants(planted(30, 6, 5, idle=20), 8, 5), 0.1, 30),
        (with_zones(with_variants(planted(12, 6, 3, idle=100), 5, 3), 3), 0.3, 12),
    ],
    ids=["no idle time", "pairs", "variants", "setups and zones"],
)
def test_the_hidden_balance_of_a_generated_line_is_matched(document, effort, operators):
    assert solved(parse(Line, document), effort).metrics.operators <= operators


def test_stations_are_filled_to_the_last_unit_for_the_shortest_takt():
    assert solved(parse(Line, planted(20, 10, 0)), 0.5, operators=20).balance.takt == 1000


def test_counted_effort_gives_the_same_balance_every_time():
    line = parse(Line, with_zones(with_variants(planted(8, 5, 1, idle=50), 3, 1), 1))
    one, other = (solved(line, 0.1, then=["stations", "smoothness"]) for _ in range(2))
    assert one.balance == other.balance


@pytest.mark.parametrize(
    ("file", "effort", "value"),
    [
        ("otto-1000/n1000_101.alb", 1, 526),
        ("scholl-2/P111_13_ARC.alb", 0.5, 11572),
        ("automotive/tonge70_468.alb", 0.3, 9),
    ],
)
def test_public_lines_come_near_their_best(shared, file, effort, value):
    result = solved(taktline.read(shared / "benchmarks" / file), effort)
    assert (result.balance.takt if result.goal == "takt" else result.metrics.operators) <= value
