import json
from pathlib import Path

import pytest

from taktline.evaluation import Judge, evaluate
from taktline.model import Balance, Line, parse

CASES = sorted((Path(__file__).parents[1] / "cases").iterdir())
every_case = pytest.mark.parametrize("folder", CASES, ids=lambda folder: folder.name)


def load(folder):
    line, balance, expected = (json.loads((folder / f"{n}.json").read_text()) for n in ("line", "balance", "expected"))
    return parse(Line, line), parse(Balance, balance), expected


@every_case
def test_a_worked_case_is_judged_as_stated(folder):
    line, balance, expected = load(folder)
    evaluation = evaluate(line, balance)
    assert sorted({violation.kind for violation in evaluation.violations}) == expected["violation_kinds"]
    assert evaluation.metrics.model_dump(include=set(expected["metrics"])) == expected["metrics"]
    assert [time.model_dump() for time in evaluation.times] == expected["times"]
    assert Judge(line).verdict(balance) == (evaluation.violations, evaluation.metrics)


@every_case
def test_the_bars_of_a_variant_are_its_stated_times(folder):
    line, balance, expected = load(folder)
    for variant in line.variants:
        loads = Judge(line).operator_loads(balance, variant=variant.id)
        assert [load.time for load in loads] == [each["time"][variant.id] for each in expected["times"]]


def test_the_u_line_has_the_idle_balances_that_simaria_prints():
    line, balance, _ = load(CASES[0].with_name("u-line"))
    metrics = evaluate(line, balance).metrics
    assert (round(metrics.balance_between, 2), round(metrics.balance_within, 2)) == (0.03, 0.04)
