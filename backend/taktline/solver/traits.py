"""The features of a line that decide which methods can take it."""

from typing import Literal, get_args

from taktline.model import Line

Trait = Literal[
    "u",
    "sided",
    "multi_manned",
    "variants",
    "replicas",
    "setups",
    "machine_time",
    "allowed_stations",
    "limits",
    "max_stations",
    "together",
    "apart",
    "distance",
    "synchronous",
]
ALL_TRAITS: frozenset[Trait] = frozenset(get_args(Trait))
TRAIT_WORDS: dict[Trait, str] = {
    "u": "a U layout",
    "sided": "a sided layout",
    "multi_manned": "a multi-manned layout",
    "variants": "several variants",
    "replicas": "parallel stations",
    "setups": "setups",
    "machine_time": "machine times",
    "allowed_stations": "tasks tied to stations",
    "limits": "limits on loads",
    "max_stations": "a longest line allowed",
    "together": '"together" rules',
    "apart": '"apart" rules',
    "distance": '"distance" rules',
    "synchronous": '"synchronous" rules',
}


def traits_of(line: Line) -> frozenset[Trait]:
    """The features that a line has."""
    machine_times = (task.machine_time for task in line.tasks)
    present: dict[str, object] = {
        line.layout: True,
        "variants": len(line.variants) > 1,
        "replicas": line.replication_time,
        "setups": line.setups and (line.setups.forward or line.setups.backward),
        "machine_time": any(any(time.values()) if isinstance(time, dict) else time for time in machine_times),
        "allowed_stations": any(task.stations or task.requires for task in line.tasks),
        "limits": any(name in line.limits for task in line.tasks for name in task.loads),
        "max_stations": line.max_stations,
    }
    present.update((rule.type, True) for rule in line.rules)
    return frozenset(trait for trait in ALL_TRAITS if present.get(trait))
