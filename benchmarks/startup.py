"""How long `taktline solve` takes as a whole process, with an empty kernel cache and with a warm one."""

import json
import os
import subprocess
import sys
import time
from importlib.resources import files
from statistics import median
from tempfile import TemporaryDirectory
from typing import Annotated

import typer

from benchmarks.machine import hardware


def main(
    example: Annotated[str, typer.Option(help="The example line to solve.")] = "carburetor",
    repeats: Annotated[int, typer.Option(min=1, help="Runs with a warm cache.")] = 5,
    cold: Annotated[bool, typer.Option(help="Start from an empty cache, or else use the present one.")] = True,
) -> None:
    """Time the first compilation and the warm start."""
    print(f"taktline solve {example}.json --json\n{hardware()}", flush=True)
    with TemporaryDirectory() as cache:
        environment = {**os.environ, "TAKTLINE_CACHE_DIR": cache} if cold else dict(os.environ)
        first, _ = _time_solve(example, environment)
        if cold:
            print(f"first run, with compilation: {first:.1f} s", flush=True)
        whole, search = zip(*(_time_solve(example, environment) for _ in range(repeats)), strict=True)
    print(f"warm: median {median(whole):.2f} s, from {min(whole):.2f} to {max(whole):.2f} s over {repeats} runs")
    print(f"of which the search: median {median(search):.2f} s")


def _time_solve(example: str, environment: dict[str, str]) -> tuple[float, float]:
    """The seconds of the whole process, and of its search."""
    path = files("taktline.examples") / f"{example}.json"
    command = [sys.executable, "-m", "taktline", "solve", str(path), "--json"]
    started = time.perf_counter()
    process = subprocess.run(command, env=environment, stdout=subprocess.PIPE, check=False)
    if process.returncode:
        raise typer.Exit(process.returncode)
    return time.perf_counter() - started, json.loads(process.stdout)["seconds"]


if __name__ == "__main__":
    typer.run(main)
