"""Time 30 replications of an eight-hour shift on generated lines, in one process: `python -m benchmarks.simulation`."""

import random
import time
from typing import Annotated, Any

import typer

from benchmarks.machine import hardware, peak_megabytes
from taktline.analysis.simulation import simulate
from taktline.model import Balance, Line, parse
from taktline.model.line import Layout

CASES: dict[str, tuple[Layout, int, float]] = {
    "small": ("straight", 3, 60),
    "straight": ("straight", 10, 30),
    "replicas": ("straight", 10, 30),
    "multi_manned": ("multi_manned", 10, 30),
    "u": ("u", 10, 30),
}
"""The layout, the tasks at a station, and the takt in seconds."""
VARIANTS = {"base": 0.95, "plus": 1.0, "top": 1.15}
LOAD = 0.88


def generate(layout: Layout, stations: int, tasks_each: int, takt: float, *, doubled: bool) -> tuple[Line, Balance]:
    """Three variants under `average` capacity, and a test that rejects 1% at every tenth station.

    A multi-manned station has two operators, who share a zone. On the U line half of all steps are on the return leg.
    If `doubled`, every tenth station has a task of one takt more, and two replicas.
    """
    dice, crew = random.Random(0), 2 if layout == "multi_manned" else 1
    tasks: list[dict[str, Any]] = []
    steps: list[list[dict[str, Any]]] = [[] for _ in range(stations)]
    for station in range(stations):
        weights = [dice.uniform(1, 3) for _ in range(tasks_each)]
        for position, weight in enumerate(weights):
            mean = LOAD * takt * weight / sum(weights[position % crew :: crew])
            mean += takt if doubled and station % 10 == 5 and not position else 0
            times = {variant: round(mean * factor, 2) for variant, factor in VARIANTS.items()}
            after = [tasks[-crew]["id"]] if len(tasks) >= crew and layout != "u" else []
            tasks.append({"id": f"{station}.{position}", "time": times, "after": after})
            if crew > 1 and position in (0, tasks_each - 1):
                tasks[-1]["zone"] = "front"
            leg = "return" if layout == "u" and position % 2 else "out"
            steps[station].append({"task": tasks[-1]["id"], "operator": position % crew + 1, "leg": leg})
        tasks[-1]["reject_rate"] = 0.01 if station % 10 == 9 else 0
    variants = [{"id": variant, "demand": demand} for variant, demand in zip(VARIANTS, (5, 3, 2), strict=True)]
    fields = {"layout": layout, "max_operators": crew, "capacity": "average", "takt": takt, "variants": variants}
    replicas = {"replication_time": "takt"} if doubled else {}
    line = parse(Line, {"format": "taktline/1", "name": "Generated", "tasks": tasks, **fields, **replicas})
    return line, parse(Balance, {"stations": [{"steps": each} for each in steps]})


def main(
    stations: int = 50,
    replications: int = 30,
    only: Annotated[list[str] | None, typer.Option(help=f"Some of {', '.join(CASES)}.")] = None,
) -> None:
    """Simulate each line paced, and unpaced with buffers of two, at a variation of 20%."""
    print(f"{hardware()}\n\n| Line | Stations | Tasks | Takt (s) | Flow | Output | Seconds |\n|{'---|' * 7}")
    for name in only or CASES:
        layout, tasks_each, takt = CASES[name]
        line, balance = generate(layout, stations, tasks_each, takt, doubled=name == "replicas")
        for flow in ("paced", "unpaced"):
            start = time.perf_counter()
            report = simulate(line, balance, paced=flow == "paced", buffer=2, variation=0.2, replications=replications)
            seconds, output = time.perf_counter() - start, sum(report.outputs) / replications
            size = f"{stations} | {len(line.tasks)} | {takt}"
            print(f"| {name} | {size} | {flow} | {output:.0f} | {seconds:.1f} |", flush=True)
    print(f"\nPeak memory: {peak_megabytes():.0f} MB")


if __name__ == "__main__":
    typer.run(main)
