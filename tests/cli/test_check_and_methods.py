import json
from pathlib import Path

from typer.testing import CliRunner

from taktline.cli.app import app
from taktline.solver.registry import METHODS
from tests.lines import document

CASES = Path(__file__).parents[1] / "cases"


def taktline(*arguments):
    return CliRunner().invoke(app, [*map(str, arguments)], catch_exceptions=False)


def check_case(name, *flags):
    return taktline("check", CASES / name / "line.json", CASES / name / "balance.json", *flags)


def test_json_holds_violations_metrics_and_times():
    checked = check_case("zones-and-spill", "--json")
    evaluation = json.loads(checked.stdout)
    assert (checked.exit_code, [*evaluation]) == (0, ["violations", "metrics", "times"])
    assert evaluation["times"] == json.loads((CASES / "zones-and-spill" / "expected.json").read_text())["times"]


def test_violations_are_listed_and_exit_with_1():
    checked = check_case("broken-rules")
    assert checked.exit_code == 1
    assert "7 violations:" in checked.stdout
    assert "capacity: Station 1 needs 12 s, 2 s more than the takt (10 s)." in checked.stdout


def test_flags_replace_the_takt_and_the_layout():
    assert check_case("each-fails").exit_code == 1
    assert check_case("each-fails", "--takt", 74).exit_code == 0
    assert "return: 20, 24, 25" in check_case("u-line").stdout
    assert "only a U line has" in check_case("u-line", "--layout", "straight").stdout


def test_the_faults_of_both_files_are_named_at_once(tmp_path):
    (tmp_path / "line.json").write_text(json.dumps(document([("a", -1), ("b", 1, "x")])))
    checked = taktline("check", tmp_path / "line.json", tmp_path / "absent.json")
    assert (checked.exit_code, checked.stdout) == (2, "")
    assert [row.count("line.json") for row in checked.stderr.splitlines()] == [1, 1, 0]
    assert "no such file" in checked.stderr


def test_a_balance_of_another_line_is_bad_input():
    checked = taktline("check", CASES / "decimals" / "line.json", CASES / "machine-time" / "balance.json")
    assert checked.exit_code == 2
    assert 'balance.json: station 1, step 1: unknown task "test"' in checked.stderr


def test_users_text_is_neither_markup_nor_an_escape_sequence(tmp_path):
    name = "[/bold]:smile:\x1b[2J"
    (tmp_path / "line.json").write_text(json.dumps(document([(name, 9)], name=name, takt=5)))
    (tmp_path / "balance.json").write_text(json.dumps({"stations": [{"steps": [{"task": name}]}]}))
    shown = taktline("check", tmp_path / "line.json", tmp_path / "balance.json").stdout
    assert shown.count("[/bold]:smile:\\x1b[2J") == 2
    assert "\x1b" not in shown


def test_methods_are_listed_from_the_registry_with_their_parameters():
    listing = taktline("methods").stdout
    for name, method in METHODS.items():
        assert f"{name}: {method.title}" in listing
        details = taktline("methods", name).stdout
        assert "Goals: " in details
        assert all(f"--set {parameter}=" in details for parameter in method.parameters.model_fields)
    assert taktline("methods", "magic").exit_code == 2
