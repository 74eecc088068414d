import pytest

from taktline.evaluation import Judge, operator_loads, station_schedule
from taktline.model import InputError
from tests.lines import balance, line
from tests.solver.random_lines import known_line, seeds

AB = [{"id": "A", "demand": 3}, {"id": "B", "demand": 1}]
SIDED = line(
    [("a", {"A": 4, "B": 8}), ("b", 1), {"id": "c", "time": 2, "machine_time": 3, "after": ["a"]}, ("d", {"B": 1})],
    layout="sided",
    variants=AB,
    setups={"forward": [["b", "c", 2]], "backward": [["c", "b", 1]]},
)
BALANCE = balance(12, ["a", ("b", 2), ("c", 2), "d"], [])


def test_a_bar_tells_work_setup_and_waiting_apart():
    # For A, c starts at 4 after 2 of setup and 1 of waiting; for B it waits 5. Its machine outlasts the way back by 2.
    left, right = operator_loads(SIDED, BALANCE)
    assert [(step.waiting, step.setup, step.work) for step in right.steps] == [(0, 0, 1), (2, 2, 2)]
    assert (right.side, right.closing_setup, right.closing_wait, right.time) == ("R", 1, 2, 10)
    assert (left.overloaded, right.overloaded) == (False, True)
    assert [*right.spread.model_dump().values()] == [9, 9, 9, 9, 13, 10, "B"]
    assert operator_loads(SIDED, BALANCE, "peak") == operator_loads(SIDED, BALANCE, variant="B")


def test_a_schedule_keeps_the_order_of_steps_and_leaves_out_skipped_ones():
    steps = station_schedule(SIDED, BALANCE, 1, "A").steps
    assert [(s.task, s.operator, s.setup_start, s.setup, s.start, s.manual_end, s.end) for s in steps] == [
        ("a", 1, 0, 0, 0, 4, 4),
        ("b", 2, 0, 0, 0, 1, 1),
        ("c", 2, 1, 2, 4, 6, 9),
    ]
    assert station_schedule(SIDED, BALANCE, 2, "A").steps == []


def test_the_peak_bar_of_a_u_line_is_the_worst_pair():
    cell = line([("a", {"A": 6, "B": 2}), ("b", {"A": 4, "B": 8})], variants=AB, layout="u", capacity="average")
    (bar,) = operator_loads(cell, balance(20, ["a", ("b", "return")]), "peak")
    assert ([step.work for step in bar.steps], bar.time) == ([6, 8], 14)


def test_an_unknown_station_variant_or_view_is_refused():
    with pytest.raises(InputError, match="there is no station 3"):
        station_schedule(SIDED, BALANCE, 3, "A")
    with pytest.raises(InputError, match='unknown variant "C"'):
        operator_loads(SIDED, BALANCE, variant="C")
    with pytest.raises(InputError, match='not "worst"'):
        operator_loads(SIDED, BALANCE, "worst")


def test_the_parts_of_every_random_bar_add_up_to_its_time():
    for seed in seeds(60):
        the_line, known = known_line(seed)
        judge = Judge(the_line)
        for view in (("mean", None), ("peak", None), ("mean", "v0")):
            for bar in judge.operator_loads(known, *view):
                parts = [part for step in bar.steps for part in (step.waiting, step.setup, step.work)]
                parts += [bar.closing_setup, bar.closing_wait]
                assert min(parts) >= 0, f"seed {seed}"
                assert sum(parts) == pytest.approx(bar.time, abs=1e-5), f"seed {seed}"
                assert bar.closing_wait < 1e-5 or any(task.machine_time for task in the_line.tasks), f"seed {seed}"
