"""The five priority rules of Simaria (2006, 4.4.2). Under each, the task with the largest value goes first."""

import numpy as np

from taktline.solver.graph import Graph
from taktline.solver.jit import FloatTable

LONGEST_TIME, MEAN_TIME, POSITIONAL_WEIGHT, DIRECT_SUCCESSORS, ALL_SUCCESSORS = range(5)
RULES = 5


def priority_values(graph: Graph) -> FloatTable:
    """[rule, task]. Those of `graph.mirrored()` are for the return leg of a U line."""
    problem = graph.problem
    followers = np.bitwise_count(graph.ahead.followers.view(np.uint64)).sum(axis=1)
    rows = [problem.longest, problem.mean, graph.ahead.weight, np.diff(problem.successors.start), followers]
    return np.array(rows, dtype=np.float64)


def priority_ranks(graph: Graph) -> FloatTable:
    """[rule, task]: the values as ranks, up to the number of tasks. Tasks that tie share the mean of their ranks."""
    values = priority_values(graph)
    return np.array(
        [
            (ordered.searchsorted(row, "left") + ordered.searchsorted(row, "right") + 1) / 2
            for row, ordered in zip(values, np.sort(values, axis=1), strict=True)
        ]
    )
