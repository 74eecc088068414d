"""Cycles in a precedence graph."""

from collections.abc import Mapping, Sequence
from graphlib import CycleError, TopologicalSorter

MAX_CYCLES = 20


def cycles_in(predecessors: Mapping[str, Sequence[str]]) -> list[list[str]]:
    """Cycles that share no task, each as a path from a task back to itself, in the order of the work."""
    remaining = dict(predecessors)
    position = {task: index for index, task in enumerate(predecessors)}
    cycles: list[list[str]] = []
    while len(cycles) < MAX_CYCLES:
        try:
            TopologicalSorter(remaining).prepare()
            break
        except CycleError as error:
            ring: list[str] = error.args[1][:-1]
        first = ring.index(min(ring, key=position.__getitem__))
        cycles.append([*ring[first:], *ring[: first + 1]])
        for task in ring:
            del remaining[task]
    return cycles
