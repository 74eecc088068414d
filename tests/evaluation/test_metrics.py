import random

import numpy as np
import pytest

from taktline.evaluation import evaluate
from tests.lines import balance, line

FIGURE_4_1 = [  # Simaria's idle times by station and model, with her Bb and Bw.
    ([[6, 6, 3, 6]] * 4, 0, 0),
    ([[24, 0, 0, 0], [0, 24, 0, 0], [0, 0, 12, 0], [0, 0, 0, 24]], 0, 1),
    ([[12, 0, 0, 0], [0, 12, 0, 0], [6, 6, 3, 6], [6, 6, 9, 18]], 0.13, 0.52),
    ([[12, 0, 0, 0], [0, 12, 0, 0], [0, 0, 0, 12], [12, 12, 12, 12]], 0.25, 0.76),
    ([[0] * 4] * 3 + [[24, 24, 12, 24]], 1, 0),
]


def idle_balances(the_line, the_balance):
    metrics = evaluate(the_line, the_balance).metrics
    return metrics.balance_between, metrics.balance_within


@pytest.mark.parametrize(("idle", "between", "within"), FIGURE_4_1)
def test_the_scenarios_of_simarias_figure_4_1(idle, between, within):
    variants = [{"id": name, "demand": demand} for name, demand in zip("ABCD", (2, 2, 4, 2), strict=True)]
    tasks = [(str(k), {name: 30 - s for name, s in zip("ABCD", row, strict=True)}) for k, row in enumerate(idle)]
    measured = idle_balances(line(tasks, variants=variants), balance(30, *"0123"))
    assert measured == pytest.approx((between, within), abs=0.00501)


def test_the_idle_balances_of_a_u_line_are_those_of_all_pairs_of_variants():
    rng = random.Random(0)
    work = np.array([rng.randint(0, 14) for _ in range(3 * 2 * 5)]).reshape(3, 2, 5)  # Station, leg, variant.
    tasks = [(f"{k}{leg}", dict(zip("ABCDE", work[k, leg].tolist(), strict=True))) for k in range(3) for leg in (0, 1)]
    cell = line(tasks, layout="u", variants=[{"id": name, "demand": rng.randint(1, 9)} for name in "ABCDE"])
    idle = np.maximum(0, 20 - work[:, 0, :, None] - work[:, 1, None, :]).reshape(3, 25) / 25
    mean = idle.sum(axis=1)
    between = 3 / 2 * ((mean / mean.sum() - 1 / 3) ** 2).sum()
    within = 25 / (3 * 24) * ((idle / mean[:, None] - 1 / 25) ** 2).sum()
    measured = idle_balances(cell, balance(20, *([f"{k}0", (f"{k}1", "return")] for k in range(3))))
    assert measured == pytest.approx((between, within), abs=1e-6)


def test_an_overload_is_no_idle_time():
    mixed = line([("a", {"A": 8, "B": 11})], variants=[{"id": "A"}, {"id": "B"}], capacity="average")
    assert idle_balances(mixed, balance(10, ["a"])) == (0, 1)


def test_replicas_multiply_people_skills_and_equipment_but_not_work():
    tasks = [
        {"id": "a", "time": 25, "skill": 2, "equipment": ["press"]},
        {"id": "b", "time": 2, "skill": 1, "equipment": ["press", "driver"]},
        {"id": "c", "time": 0, "skill": 1, "equipment": ["press"]},
    ]
    metrics = evaluate(line(tasks, replication_time=10), balance(10, ["a", "b"], [], ["c"])).metrics
    assert (metrics.operators, metrics.stations, metrics.skill_index, metrics.equipment_count) == (4, 3, 7, 7)
    assert (metrics.cycle_time, metrics.work_time, metrics.efficiency) == (9, 27, 0.675)


def test_operators_of_a_station_share_equipment_and_their_waiting_is_work_time():
    tasks = [{"id": "a", "time": 3, "equipment": ["x"]}, {"id": "b", "time": 2, "equipment": ["x"], "after": ["a"]}]
    metrics = evaluate(line(tasks, layout="sided"), balance(10, ["a", ("b", 2)])).metrics
    assert (metrics.equipment_count, metrics.work_time, metrics.efficiency) == (1, 8, 0.25)


def test_moves_count_a_new_station_or_operator_and_not_a_new_order_or_task():
    sided = line([(name, 1) for name in "abcde"], layout="sided")
    now = balance(10, ["b", "a", ("c", 2)], ["d", "e"])
    assert evaluate(sided, now, start=balance(10, ["a", "b", "c", "d", "dropped"])).metrics.moves == 2
    assert evaluate(sided, now).metrics.moves is None


@pytest.mark.parametrize("layout", ["straight", "u", "sided", "multi_manned"])
def test_a_balance_without_steps_measures_zero(layout):
    evaluation = evaluate(line([("a", 1)], layout=layout), balance(10))
    assert not any(evaluation.metrics.model_dump().values())
    assert [violation.kind for violation in evaluation.violations] == ["unplaced"]
