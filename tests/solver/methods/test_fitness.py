import pytest

from taktline.evaluation import evaluate
from taktline.model.fields import to_ticks
from taktline.solver.draft import Draft
from taktline.solver.encoding import encode
from taktline.solver.kernels.plan import new_plan
from taktline.solver.methods.simaria.fitness import between, fitness, new_tally, tally_plan, within
from tests.lines import balance, line
from tests.solver.methods.searches import worked_case
from tests.solver.random_lines import known_line, seeds

FIGURE_4_1 = [
    ([[6, 6, 3, 6]] * 4, 0, 0),
    ([[24, 0, 0, 0], [0, 24, 0, 0], [0, 0, 12, 0], [0, 0, 0, 24]], 0, 1),
    ([[12, 0, 0, 0], [0, 12, 0, 0], [6, 6, 3, 6], [6, 6, 9, 18]], 0.13, 0.52),
    ([[12, 0, 0, 0], [0, 12, 0, 0], [0, 0, 0, 12], [12, 12, 12, 12]], 0.25, 0.76),
    ([[0, 0, 0, 0]] * 3 + [[24, 24, 12, 24]], 1, 0),
]


def measured(line, balance):
    problem, takt = encode(line), to_ticks(balance.takt)
    plan, tally = new_plan(problem, takt), new_tally(line, problem, 10)
    Draft.of_balance(line, balance, takt).load(plan)
    tally_plan(tally, plan)
    return between(tally), within(tally), fitness(tally, plan.timing)


@pytest.mark.parametrize(("idle", "bb", "bw"), FIGURE_4_1)
def test_the_scenarios_of_figure_4_1(idle, bb, bw):
    variants = [{"id": name, "demand": demand} for name, demand in zip("ABCD", (1, 1, 2, 1), strict=True)]
    tasks = [(str(k), {name: 30 - s for name, s in zip("ABCD", row, strict=True)}) for k, row in enumerate(idle)]
    found = measured(line(tasks, variants=variants), balance(30, *"0123"))
    assert found[:2] == pytest.approx((bb, bw), abs=0.006)


def test_the_best_u_line_of_table_5_1():
    assert measured(*worked_case("u-line"))[:2] == pytest.approx((0.03, 0.04), abs=0.006)


def test_fitness_agrees_with_the_evaluation_on_lines_of_every_kind():
    for seed in seeds(120):
        known = known_line(seed)
        metrics, (bb, bw, value) = evaluate(*known).metrics, measured(*known)
        assert (bb, bw) == pytest.approx((metrics.balance_between, metrics.balance_within), abs=2e-6), seed
        if known.line.layout != "u":  # There efficiency weighs the variants evenly.
            assert value == pytest.approx(10 * metrics.efficiency - bb - bw - metrics.preferences_missed, abs=2e-5)
