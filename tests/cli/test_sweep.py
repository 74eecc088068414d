import json

import pytest
from typer.testing import CliRunner

from taktline.cli.app import app
from taktline.model import Result
from tests.analysis.test_sweep import CHAIN
from tests.lines import document


@pytest.fixture
def sweep(tmp_path):
    path = tmp_path / "chain.json"
    path.write_text(json.dumps(document(CHAIN)))
    return lambda flags: CliRunner().invoke(app, ["sweep", str(path), *flags.split()], catch_exceptions=False)


def test_json_has_a_result_for_each_head_count_by_rising_takt(sweep):
    swept = sweep("--takt 11:20 --time-limit 600 --threads 1 --json")
    points = [Result.model_validate(point) for point in json.loads(swept.stdout)["points"]]
    assert [(point.balance.takt, point.metrics.operators) for point in points] == [(11, 3), (12, 2)]
    assert swept.exit_code == 0


def test_the_table_has_volumes_costs_and_the_infeasible_part(sweep):
    swept = sweep("--volume 360:720 --available-time 3600 --rate labour_per_hour=36 --rate currency=EUR --threads 1")
    assert "Infeasible from 5 to 8 s: Task b takes 8 s" in swept.stdout
    assert "4 4 8 proven 71.9% 5.916 450.0 0.32" in " ".join(swept.stdout.split())
    assert (swept.exit_code, sweep("--takt 2:7").exit_code) == (0, 1)


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ("--takt 20:10", "--takt: the range 20:10 is reversed"),
        ("--takt 10-20", "--takt: must be LOW:HIGH"),
        ("--takt 1:1e12", "--takt: must be at most"),
        ("--takt 1:nan", "--takt: must be a finite number"),
        ("", "--takt: give a range"),
        ("--volume 1:2", "--available-time: the line has none"),
        ("--takt 9:20 --rate wage=3", '--rate wage: unknown field "wage"'),
        ("--takt 9:20 --rate 3", "--rate: must be NAME=VALUE"),
    ],
)
def test_bad_flags_are_refused(sweep, flags, message):
    swept = sweep(flags)
    assert (swept.exit_code, swept.stdout) == (2, "")
    assert message in swept.stderr
