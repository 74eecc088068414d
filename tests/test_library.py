import subprocess
import sys
from pathlib import Path

import pytest

import taktline
from tests.lines import line

CASE = Path(__file__).parent / "cases" / "carburetor-genial"


def test_a_line_is_read_solved_and_evaluated():
    carburetor = taktline.read(CASE / "line.json")
    result = taktline.solve(carburetor, then=[])
    assert (result.status, result.metrics.operators) == ("optimal", 7)
    assert taktline.evaluate(carburetor, result.balance).metrics == result.metrics
    assert taktline.evaluate(carburetor, taktline.read_balance(CASE / "balance.json")).metrics.operators == 8


def test_bad_keywords_are_refused_all_at_once():
    with pytest.raises(taktline.InputError) as refusal:
        taktline.solve(line([("a", 1)]), takt=-1, operators=(5, 3), then=["speed"])
    assert [fault.path[0] for fault in refusal.value.faults] == ["takt", "operators", "then"]


def test_every_public_name_exists():
    assert all(hasattr(taktline, name) for name in taktline.__all__)


@pytest.mark.parametrize(
    ("code", "heavy"), [("taktline", "numpy"), ("taktline.cli.app", "numba"), ("taktline; taktline.evaluate", "numba")]
)
def test_what_is_heavy_loads_only_when_it_is_needed(code, heavy):
    script = f"import sys, {code}; print({heavy!r} in sys.modules)"
    assert subprocess.check_output([sys.executable, "-c", script], text=True) == "False\n"
