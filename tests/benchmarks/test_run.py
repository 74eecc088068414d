import csv
import json
from pathlib import Path

import pytest
from typer.testing import CliRunner

from benchmarks.instances import Instance, instances_in
from benchmarks.run import app
from benchmarks.trials import balance_errors, claim_errors
from taktline import InputError, Judge, Result
from taktline.model.goal import Goal
from tests.lines import balance, document, line

CHAIN = [("a", 3), ("b", 8, "a"), ("c", 5, "b")]  # At a takt of 8: three operators in a row, two in a U.


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "chain.json").write_text(json.dumps(document(CHAIN, takt=8)))
    (tmp_path / "pair.json").write_text(json.dumps(document(CHAIN, operators=2)))
    (tmp_path / "reference.csv").write_text("file,lower,best,published,note\nchain.json,3,3,4,x\npair.json,11,11,,\n")
    return tmp_path


def result_of(the_balance, status="feasible", lower_bound=2):
    metrics = Judge(line(CHAIN)).verdict(the_balance).metrics
    fields = {"goal": "operators", "method": "auto", "seed": 0, "found_after": 0, "seconds": 0}
    return Result(status=status, lower_bound=lower_bound, balance=the_balance, metrics=metrics, **fields)


def test_instances_come_from_the_table_of_their_layout_or_else_from_the_folder(folder):
    def names(layout=None, **filters):
        return [instance.path.stem for instance in instances_in(folder, layout, **filters)]

    assert instances_in(folder, None)[0].reference == {"lower": 3, "best": 3, "published": 4}
    assert [instance.reference for instance in instances_in(folder, "u")] == [{}, {}]
    assert (names(only=["p*"]), names(every=2), names(having="published")) == (["pair"], ["chain"], ["chain"])
    with pytest.raises(InputError, match="no instance matches"):
        names(only=["z*"])


@pytest.mark.parametrize(
    ("reference", "claims", "error"),
    [
        ({"lower": 4}, {}, "3 is below the proven bound of 4"),
        ({"best": 2}, {"status": "optimal"}, "3 is called optimal, but 2 is known"),
        ({"best": 2}, {"lower_bound": 3}, "its lower bound of 3 is above the known 2"),
        ({"best": 2}, {"status": "infeasible"}, "it is called infeasible, but 2 is known"),
    ],
)
def test_a_claim_that_the_reference_refutes_is_an_error(reference, claims, error):
    assert [*claim_errors(Instance(Path("x"), reference), result_of(balance(8, *"abc"), **claims))] == [error]


def test_a_balance_is_judged_again_at_the_takt_asked_for():
    judge, goal = Judge(line(CHAIN)), Goal("operators", 8)
    assert [*balance_errors(judge, goal, result_of(balance(8, *"abc")))] == []
    assert "more than the takt" in next(balance_errors(judge, goal, result_of(balance(8, "ab", "c"))))
    assert "longer than the 8 asked for" in next(balance_errors(judge, goal, result_of(balance(11, "ab", "c"))))


def test_a_folder_is_run_and_summed_up_and_a_result_below_the_bound_fails(folder):
    (folder / "reference.csv").write_text("file,lower,best,published\nchain.json,3,3,4\npair.json,12,12,\n")
    ran = CliRunner().invoke(app, [str(folder), "--seeds", "2", "--then", "none", "--csv", str(folder / "runs.csv")])
    assert ran.exit_code == 1
    assert "WRONG: pair.json, seed 1: 11 is below the proven bound of 12" in ran.stdout
    assert "against published: 3 to 4 (-25.00%) on 1" in ran.stdout
    rows = csv.DictReader((folder / "runs.csv").read_text().splitlines())
    assert [(row["seed"], float(row["value"])) for row in rows] == [("0", 3), ("1", 3), ("0", 11), ("1", 11)]
