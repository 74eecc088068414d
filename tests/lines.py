"""Short ways to write lines and balances in tests."""

import random

from taktline.model import Balance, Line, parse


def document(tasks, **fields):
    """A line document. A task is a dict, or a tuple of id, time and predecessors."""
    rows = [
        task if isinstance(task, dict) else {"id": task[0], "time": task[1], "after": [*task[2:]]} for task in tasks
    ]
    return {"format": "taktline/1", "name": "Test line", "tasks": rows, **fields}


def line(tasks, **fields):
    return parse(Line, document(tasks, **fields))


def balance(takt, *stations):
    """A balance. A step is a task id, or a tuple of the id and its operator number or leg."""

    def step(entry):
        if isinstance(entry, str):
            return {"task": entry}
        return {"task": entry[0], "leg" if isinstance(entry[1], str) else "operator": entry[1]}

    return parse(
        Balance, {"takt": takt, "stations": [{"steps": [step(entry) for entry in steps]} for steps in stations]}
    )


def door(**fields):
    """A small document with two variants."""
    tasks = [
        {"id": "10", "name": "Fit panel", "time": {"base": 31, "lux": 34.5}},
        {"id": "20", "name": "Fit speaker", "time": 18, "when": "speaker", "after": ["10"]},
        {"id": "30", "name": "Check", "time": 40, "after": ["20"]},
    ]
    variants = [{"id": "base", "demand": 300}, {"id": "lux", "demand": 100, "options": ["speaker"]}]
    return document(tasks, **{"name": "Door trim", "takt": 60, "variants": variants, **fields})


def hard():
    """Tasks of about half a takt in a dense graph: no bound comes near, so a search goes on until it is stopped."""
    chance = random.Random(1)
    tasks = [
        (str(task), chance.randint(300, 700), *map(str, chance.sample(range(max(0, task - 40), task), min(task, 2))))
        for task in range(600)
    ]
    return document(tasks, takt=1000)
