import json
import sys
from types import SimpleNamespace

import numpy as np
import pytest
from pydantic import Field
from typer.testing import CliRunner

import taktline
from taktline.analysis.study_plot import main_effects_figure, main_effects_page
from taktline.cli.app import app
from taktline.model import InputError
from taktline.solver.draft import Draft
from taktline.solver.method import Method, Parameters
from taktline.solver.registry import AUTO, METHODS
from tests.lines import line


class Chunks(Parameters):
    size: int = Field(1, ge=1, le=9)
    label: str = ""


def in_chunks(search, parameters):
    """So many tasks to a station: a method whose effects are known."""
    tasks = np.arange(search.problem.tasks)
    search.offer(Draft(search.takt, tasks, tasks // parameters.size, tasks * 0))


@pytest.fixture(autouse=True)
def chunks(monkeypatch):
    monkeypatch.setitem(sys.modules, "chunks", SimpleNamespace(run=in_chunks))
    monkeypatch.setitem(METHODS, "chunks", Method("chunks", "", "", None, "chunks", Chunks, AUTO.goals, AUTO.takes))


def even(count, takt=4, **fields):
    return line([(str(number), 1) for number in range(count)], takt=takt, **fields)


def study(lines, **options):
    return taktline.study(lines, **{"method": "chunks", "vary": {"size": (2, 4), "label": ("x", "y")}, **options})


def effects(found, name):
    response = next(response for response in found.responses if response.name == name)
    return {effect.parameter: effect for effect in response.effects}


@pytest.fixture
def command(tmp_path):
    (path := tmp_path / "line.json").write_text(json.dumps(even(8).document()))
    return lambda *flags: CliRunner().invoke(app, ["study", str(path), "--method", "chunks", *flags])


def test_every_corner_runs_with_every_seed_and_the_effects_are_found():
    seen = []
    found = study(even(8), replications=3, seed=7, on_progress=seen.append)

    assert sorted((run.seed, *run.levels.values()) for run in found.runs) == [
        (seed, size, label) for seed in (7, 8, 9) for size in (2, 4) for label in "xy"
    ]
    size, label = effects(found, "first_goal").values()
    assert (size.at_low, size.at_high, size.effect, size.significant) == (4, 2, -2, True)
    assert (label.effect, label.significant) == (0, False)
    assert effects(found, "load_rms")["size"].effect == 0.5
    assert (seen[-1].done, seen[-1].total, found.complete) == (12, 12, True)
    assert [note for note in found.notes if "raises load RMS" not in note] == []


def test_lines_of_unlike_size_weigh_the_same():
    # 4 against 2 operators is 100% more; 3 against 2 is 50%.
    size = effects(study([even(8), even(6)], replications=2), "first_goal")["size"]
    assert (size.at_low, size.at_high) == (75, 0)


def test_runs_without_a_balance_are_a_response_of_their_own_and_bias_no_other():
    found = study([even(8), even(8, takt=3)], replications=2)
    assert effects(found, "failures")["size"].effect == 50
    assert effects(found, "first_goal")["size"].effect == -100
    assert "4 of 16 runs found no balance" in found.notes[0]


def test_a_cancelled_study_keeps_its_finished_replications():
    seen = []
    found = study(even(8), on_progress=seen.append, cancelled=lambda: bool(seen) and seen[-1].done == 9)
    assert (len(found.runs), found.complete) == (9, False)
    assert effects(found, "first_goal")["size"].effect == -2
    assert found.notes[0].startswith("Stopped after 9 of 20 runs.")


def test_the_library_refuses_what_is_no_pair_of_levels():
    with pytest.raises(InputError, match="parameter size: needs two levels"):
        study(even(8), vary={"size": (1, 2, 3)})


@pytest.mark.parametrize(
    ("flags", "complaints"),
    [
        ("--vary sise=1,2 --vary size=1,10", ['parameter sise: "chunks" has no such', "parameter size: must be"]),
        ("--vary size=1,2 --vary size=3,4", ["parameter size: is varied 2 times"]),
        ("--vary size=2,2.0", ["parameter size: both levels are 2"]),
        ("--vary size=1,2 --set size=3", ["parameter size: is both varied and set"]),
        ("--vary size=1", ['--vary: must be NAME=LOW,HIGH, not "size=1"']),
        ("--vary size=1,2 --replications 5001", ["too many runs", "10,002"]),
        ("--vary size=1,2 --replications 0", ["replications: must be a whole number from 1"]),
        ("--vary size=1,2 --seed 2147483647", ["seed: with 5 replications"]),
        ("--vary size=1,2 --plot nowhere/plot.html", ['--plot: there is no folder "nowhere"']),
        ("--vary size=1,2 --method none", ['unknown method "none"']),
        ("", ['name at least one parameter to vary; "chunks" has size and label']),
    ],
)
def test_a_bad_design_is_refused_by_name_before_anything_runs(command, monkeypatch, flags, complaints):
    monkeypatch.setitem(sys.modules, "chunks", None)
    outcome = command(*flags.split())
    assert (outcome.exit_code, outcome.stdout) == (2, "")
    assert all(complaint in outcome.stderr for complaint in complaints), outcome.stderr


def test_the_command_prints_tables_or_json_and_saves_the_plot(command, tmp_path):
    outcome = command("--vary", "size=2,4", "--plot", str(tmp_path / "plot.html"))
    assert outcome.exit_code == 0
    assert "size 2, 4 4 2 -2 0 *" in " ".join(outcome.stdout.split())
    page = (tmp_path / "plot.html").read_text(encoding="utf-8")
    assert "Plotly.newPlot" in page
    assert "<script src" not in page

    document = json.loads(command("--vary", "size=2,4", "--json").stdout)
    assert [response["name"] for response in document["responses"]] == ["first_goal", "load_rms", "seconds"]
    assert len(document["runs"]) == 10


def test_the_plot_has_a_panel_for_each_response_and_parameter_and_keeps_text_as_text():
    found = study(even(8, name="<img src=x>"), vary={"size": (2, 4), "label": ("<b>", "y")}, replications=2)
    figure = main_effects_figure(found)
    assert len(figure.data) == 6
    assert [(trace.y, trace.line.dash) for trace in figure.data[:2]] == [((4, 2), "solid"), ((3, 3), "dash")]
    assert figure.layout.xaxis2.ticktext == ("&lt;b&gt;", "y")
    assert "Lines: &lt;img src=x&gt;." in main_effects_page(found)
