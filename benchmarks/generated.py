"""Lines of our own making: `python -m benchmarks.generated FOLDER` writes some with a reference.csv.

Each is built around a hidden balance, so its head count is known to be within reach.
"""

import csv
import json
import math
import random
import sys
from itertools import pairwise
from pathlib import Path
from typing import Any

Document = dict[str, Any]
TAKT = 1000


def planted(stations: int, tasks_each: int, seed: int, *, idle: int = 0, reach: int = 30) -> Document:
    """A plain line cut from that many stations with at most `idle` to spare. Arcs span up to `reach` tasks."""
    chance, times = random.Random(seed), list[int]()
    for _ in range(stations):
        load = TAKT - chance.randint(0, idle)
        cuts = [
            load * part // tasks_each + chance.randint(-1, 1) * chance.randrange(400 // tasks_each)
            for part in range(1, tasks_each)
        ]
        times += [end - start for start, end in pairwise([0, *cuts, load])]
    names = [str(name) for name in chance.sample(range(len(times)), len(times))]
    tasks = [
        {"id": names[n], "time": time, "after": chance.sample(names[max(0, n - reach) : n], min(n, 2))}
        for n, time in enumerate(times)
    ]
    chance.shuffle(tasks)
    return {"format": "taktline/1", "name": f"Planted {stations} x {tasks_each}", "takt": TAKT, "tasks": tasks}


def with_variants(line: Document, variants: int, seed: int, **fields: Any) -> Document:
    """The same line with variants, each of which skips some tasks. The hidden balance still holds."""
    chance, options = random.Random(seed), [f"o{number}" for number in range(24)]
    mix = [{"id": f"v{n}", "demand": 1, "options": chance.sample(options, 18)} for n in range(variants)]
    tasks = [task | {"when": chance.choice(options)} if chance.random() < 0.1 else task for task in line["tasks"]]
    return line | {"name": f"{line['name']}, {variants} variants", "variants": mix, "tasks": tasks} | fields


def with_zones(line: Document, seed: int) -> Document:
    """The same line as a multi-manned one, with zones and setups between them."""
    chance, zones = random.Random(seed), [f"z{number}" for number in range(12)]
    walks = [[one, other, chance.randint(2, 20)] for one in zones for other in zones if one != other]
    return line | {
        "layout": "multi_manned",
        "max_operators": 3,
        "capacity": "average",
        "setups": {"between": "zones", "forward": walks, "backward": walks},
        "tasks": [task | {"zone": chance.choice(zones)} for task in line["tasks"]],
    }


def main(folder: Path) -> None:
    """Write the lines. `best` is the hidden balance's head count."""
    folder.mkdir(parents=True, exist_ok=True)
    with (folder / "reference.csv").open("w", newline="") as file:
        table = csv.writer(file)
        table.writerow(["file", "lower", "best"])
        for seed, (stations, tasks_each, idle, variants) in enumerate(
            [
                (20, 10, 0, 1),
                (60, 6, 0, 1),
                (60, 4, 10, 1),
                (150, 3, 30, 1),
                (400, 2, 40, 1),
                (30, 6, 20, 8),
                (150, 2, 40, 4),
            ]
        ):
            line, name = (
                planted(stations, tasks_each, seed, idle=idle),
                f"planted-{stations}x{tasks_each}-v{variants}.json",
            )
            lower = math.ceil(sum(task["time"] for task in line["tasks"]) / TAKT) if variants == 1 else ""
            (folder / name).write_text(json.dumps(with_variants(line, variants, seed) if variants > 1 else line))
            table.writerow([name, lower, stations])


if __name__ == "__main__":
    main(Path(sys.argv[1]))
