"""A sweep of one graph, timed as a whole process and held against the known optima for its takts."""

import json
import subprocess
import sys
import time
from pathlib import Path
from typing import Annotated

import typer

from benchmarks.instances import instances_in
from benchmarks.machine import hardware
from taktline import Balance, Judge, parse, read


def main(
    folder: Annotated[Path, typer.Argument(help="Type-1 instances with their reference.csv, such as scholl-1.")],
    only: Annotated[str, typer.Option(help="The files of one graph.")] = "*TONGE*",
    low: float = 176,
    high: float = 364,
    threads: int = 2,
    time_limit: Annotated[float | None, typer.Option(help="By default the command's own.")] = None,
) -> None:
    """Fails on an invalid balance, or a head count that differs from an optimum."""
    instances = instances_in(folder, None, only=[only])
    flags = ["--takt", f"{low:g}:{high:g}", "--threads", str(threads), "--json"]
    flags += ["--time-limit", str(time_limit)] if time_limit else []
    print(f"taktline sweep {instances[0].path.name} {' '.join(flags)}\n{hardware()}", flush=True)
    started = time.perf_counter()
    command = [sys.executable, "-m", "taktline", "sweep", str(instances[0].path), *flags]
    report = json.loads(subprocess.run(command, stdout=subprocess.PIPE, check=True).stdout)
    whole, points = time.perf_counter() - started, report["points"]

    judge = Judge(read(instances[0].path))
    invalid = sum(bool(judge.verdict(parse(Balance, point["balance"])).violations) for point in points)
    steps = {point["metrics"]["operators"]: point["balance"]["takt"] for point in points}
    print("steps:", ", ".join(f"{heads} at {takt:g}" for heads, takt in steps.items()))
    optima = {read(each.path).takt or 0: each.reference["best"] for each in instances}
    agreed = [
        best == min((heads for heads, shortest in steps.items() if shortest <= takt), default=None)
        for takt, best in optima.items()
        if low <= takt <= high
    ]
    proven = sum(point["status"] == "optimal" for point in points)
    print(f"{len(points)} steps, {proven} proven, {invalid} invalid; {sum(agreed)} of {len(agreed)} optima agree")
    last = max((point["found_after"] for point in points), default=0)
    print(f"{whole:.1f} s as a process, {report['seconds']:.1f} s of sweep, the last step found after {last:.1f} s")
    raise typer.Exit(1 if invalid or not all(agreed) else 0)


if __name__ == "__main__":
    typer.run(main)
