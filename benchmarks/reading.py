"""Time the readers on generated task lists, and on any files given: `python -m benchmarks.reading [FILE...]`."""

import csv
import io
import multiprocessing
import random
import time
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from typing import Annotated

import typer

from benchmarks.machine import hardware, peak_megabytes
from taktline.formats import read_file
from taktline.formats.export.writer import Writer

SIZES = ((1_000, 1), (10_000, 1), (20_000, 1), (1_000, 100))
"""Tasks and variants."""


def generate(tasks: int, variants: int) -> dict[str, bytes]:
    """One task list as CSV and as xlsx. A task has a name and up to three predecessors."""
    dice = random.Random(0)
    headers = ["Op", "Description", "Predecessors", *(f"Time V{number} (s)" for number in range(variants))]
    rows: list[list[str | float]] = []
    for task in range(1, tasks + 1):
        after = {f"T{dice.randrange(max(1, task - 50), task)}" for _ in range(min(task - 1, dice.randint(0, 3)))}
        times = (round(dice.uniform(1, 60), 1) for _ in range(variants))
        rows.append([f"T{task}", f"Fit part {task} to frame", ", ".join(sorted(after)), *times])
    text, writer = io.StringIO(), Writer()
    csv.writer(text).writerows([headers, *rows])
    writer.table("Tasks", headers, rows)
    return {f"{tasks}x{variants}.csv": text.getvalue().encode(), f"{tasks}x{variants}.xlsx": writer.finish()}


def measure(name: str, data: bytes) -> str:
    """A row of the table. The process is new, so the time includes loading the reader's libraries."""
    start = time.perf_counter()
    line = read_file(name, data).line
    seconds = time.perf_counter() - start
    size = f"{len(data) / 1e6:.2f} | {len(line.tasks)} | {len(line.variants)}"
    return f"| {name} | {size} | {seconds:.2f} | {peak_megabytes():.0f} |"


def main(files: Annotated[list[Path] | None, typer.Argument(help="Further files to read.")] = None) -> None:
    """Read each file once, in a process of its own."""
    print(f"{hardware()}\n\n| File | MB | Tasks | Variants | Seconds | Peak MB |\n|---|---|---|---|---|---|")
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn"), max_tasks_per_child=1) as pool:
        # Generated in the pool, since a child's peak memory starts at this process's.
        inputs = {name: data for size in SIZES for name, data in pool.submit(generate, *size).result().items()}
        for name, data in (inputs | {path.name: path.read_bytes() for path in files or ()}).items():
            print(pool.submit(measure, name, data).result(), flush=True)


if __name__ == "__main__":
    typer.run(main)
