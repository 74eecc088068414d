"""How long `taktline solve` takes as a whole process, with an empty kernel cache and with a warm one."""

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
    print(f"taktline solve {example}.json\n{hardware()}", flush=True)
    with TemporaryDirectory() as cache:
        environment = {**os.environ, "TAKTLINE_CACHE_DIR": cache} if cold else dict(os.environ)
        first = _seconds_to_solve(example, environment)
        if cold:
            print(f"first run, with compilation: {first:.1f} s", flush=True)
        warm = [_seconds_to_solve(example, environment) for _ in range(repeats)]
    print(f"warm: median {median(warm):.2f} s, from {min(warm):.2f} to {max(warm):.2f} s over {repeats} runs")


def _seconds_to_solve(example: str, environment: dict[str, str]) -> float:
    command = [sys.executable, "-m", "taktline", "solve", str(files("taktline.examples") / f"{example}.json")]
    started = time.perf_counter()
    if code := subprocess.run(command, env=environment, stdout=subprocess.DEVNULL, check=False).returncode:
        raise typer.Exit(code)
    return time.perf_counter() - started


if __name__ == "__main__":
    typer.run(main)
