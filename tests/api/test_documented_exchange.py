"""The exchange in docs/api.md works as printed."""

import json
import os
import re
import shutil
import subprocess
from pathlib import Path

import pytest

PAGE = Path(__file__).parents[2] / "docs" / "api.md"


@pytest.mark.skipif(shutil.which("curl") is None, reason="the exchange uses curl")
def test_the_documented_exchange_ends_with_an_optimal_balance(live_server):
    script = re.search(r"```sh\n(.*?)```", PAGE.read_text(), re.DOTALL)[1]
    script = script.replace("http://127.0.0.1:8000", live_server.url)
    run = json.loads(subprocess.check_output(["sh", "-ec", script], env=os.environ | {"no_proxy": "*"}))
    assert (run["state"], run["result"]["status"], run["result"]["metrics"]["operators"]) == ("done", "optimal", 2)
