"""The settings of beam passes, drawn at random within the ranges that work."""

import math

import numpy as np

from taktline.solver.jit import Floats
from taktline.solver.kernels.timing import replicas_at
from taktline.solver.search.full_fill import MOST_UNITS
from taktline.solver.search.lanes import Lane
from taktline.solver.search.passes import Recipe
from taktline.solver.search.quests import Aim


def log_uniform(lane: Lane, low: float, high: float) -> float:
    """A random number whose logarithm is uniform."""
    return math.exp(lane.random.uniform(math.log(low), math.log(high)))


def _fills_by_sums(lane: Lane, aim: Aim, idle: float) -> bool:
    problem = lane.problem
    suits = not problem.u_line and aim.takt < MOST_UNITS * problem.grain and problem.tasks > 3 * aim.heads
    return suits and idle < 0.04 and lane.random.random() < 0.7


def _by_sums(lane: Lane, size: Floats, weight: Floats, width: int, turn: int, *, mirrored: bool) -> Recipe:
    """This fill finds full loads whatever the values, so they may be bold however little idle time there is."""
    bonus = log_uniform(lane, 0.004, 0.3) * size + log_uniform(lane, 0.003, 0.3) * weight
    value, keenness = size * (1 + bonus), 0.2 + 0.75 * np.argsort(np.argsort(bonus)) / len(size)
    budget, brood = int(log_uniform(lane, 4, 50)), int(log_uniform(lane, 3, 20))
    return Recipe(width, budget, brood, value, value if turn % 4 < 2 else bonus, mirrored, keenness=keenness)


def draw_recipe(lane: Lane, aim: Aim, width: int, turn: int) -> Recipe:
    """Settings drawn afresh, since no one setting suits every line.

    A task's value is x + a x^2 + b x w, with x its time in takts and w its positional weight scaled to 1: long tasks
    and those with much work behind them should go early.
    """
    problem, mirrored = lane.problem, bool((turn + lane.number) % len(lane.graphs))
    graph, takt = lane.graphs[mirrored], aim.takt
    size = lane.search.bounds.least_times / takt
    if problem.variants > 1 and not problem.average:
        size = size + lane.random.random() * (problem.longest - problem.mean) / takt
    weight = np.maximum(graph.ahead.weight, graph.behind.weight) if problem.u_line else graph.ahead.weight
    if problem.most_heads.max() > 1 and lane.random.random() < 0.5:
        weight = graph.ahead.path
    weight = weight / max(weight.max(), 1)
    replicas = replicas_at(problem, takt)
    idle = 1 - lane.search.bounds.least_times.sum() / (takt * aim.heads)
    if lane.plain and _fills_by_sums(lane, aim, idle):
        return _by_sums(lane, size, weight, width, turn, mirrored=mirrored)
    # An aim that leaves little idle time has little to trade for value, and needs a longer look for full loads.
    ease = min(max(30 * idle, 0.03), 1)
    daring = ease if lane.random.random() < 0.7 else log_uniform(lane, ease, 1)
    bonus = log_uniform(lane, 0.005, 0.5) * size / replicas + log_uniform(lane, 0.02, 0.1) * weight
    value = size * (1 + daring * bonus)
    if problem.replication:
        value += lane.random.uniform(0, 0.7) * (replicas - size) * (replicas > 1)
    if lane.plain:
        return Recipe(width, int(log_uniform(lane, 30, 150) / daring), 8, value, value, mirrored)
    sampled = problem.ordered or (len(problem.pairs.partner) + problem.horizon > 0 and turn % 3 == 2)
    budget = log_uniform(lane, 4, 24) * problem.seats if sampled else log_uniform(lane, 30, 300)
    budget = max(budget / (1 + problem.variants / 300), problem.seats)
    typical = float(size.mean()) + 1e-9
    return Recipe(
        width=width,
        budget=problem.seats if sampled and turn == 0 else int(budget),
        brood=6,
        value=value,
        priority=value + typical * log_uniform(lane, 0.2, 5) * weight * sampled,
        mirrored=mirrored,
        filling="sampling" if sampled else "enumeration",
        station_cost=1e-6 if problem.most_heads.max() == 1 else log_uniform(lane, 0.002, 0.05),
        urgency=log_uniform(lane, 0.05, 3),
        waste_cost=log_uniform(lane, 1.5, 10),
        lateness_cost=log_uniform(lane, 0.2, 3),
        noise=typical * log_uniform(lane, 0.5, 3),
    )
