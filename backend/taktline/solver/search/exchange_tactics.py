"""The tactics that anneal a plain line: gathering idle time, squeezing out overloads, and smoothing."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from taktline.solver.bounds import usable_time
from taktline.solver.draft import Draft, Scored
from taktline.solver.kernels.problem import OUT, RETURN
from taktline.solver.search.beam_tactics import loose_pass
from taktline.solver.search.cooling import LONGEST_ANNEALING, cooling
from taktline.solver.search.exchange import Exchange, advance_exchange, new_exchange
from taktline.solver.search.lanes import Lane
from taktline.solver.search.local_tactics import shrunk, spread
from taktline.solver.search.passes import SET_UP, Work
from taktline.solver.search.recipes import draw_recipe, log_uniform

_UNBENDING = 1e15


def _start(lane: Lane, draft: Draft, spacing: int) -> Exchange:
    """An annealing from a draft, with that many slots for each of its stations."""
    problem, slots = lane.problem, spacing * draft.stations
    slot = draft.station_of * spacing + spacing // 2
    phase = np.where(draft.seat_of == RETURN, 2 * slots - 1 - slot, slot)
    limit, arcs = usable_time(problem, draft.takt), (problem.predecessors, problem.successors)
    exchange = new_exchange(problem.mean, limit, arcs, lane.chance, phase, slots, u_line=problem.u_line)
    exchange.overtaking = 0.1 * min(1.0, 2 * draft.stations / problem.tasks) ** 2
    return exchange


def _best_draft(lane: Lane, exchange: Exchange, takt: int) -> Draft:
    phase, slots = exchange.best_phase, len(exchange.load)
    _, station_of = np.unique(np.minimum(phase, 2 * slots - 1 - phase), return_inverse=True)
    return Draft(takt, np.lexsort((lane.problem.rank, phase)), station_of, np.where(phase < slots, OUT, RETURN))


def _cool(lane: Lane, exchange: Exchange, hot: float, cold: float, effort: float) -> Iterator[int]:
    def advance(temperature: float, quota: int) -> int:
        exchange.temperature = temperature
        return advance_exchange(exchange, quota)

    return cooling(advance, hot, cold, effort, lane.hurry())


def gathering(lane: Lane) -> Iterator[int]:
    """Reward full stations and never overload one, so that idle time gathers until a station is empty.

    It is at its best on long lines with two or three tasks at a station, where the beam cannot see far enough.
    """
    effort, turn = 100_000.0 * lane.problem.tasks, 0
    while True:
        yield SET_UP
        aims, best, turn = lane.aims[turn % len(lane.aims)], lane.search.best, turn + 1
        aim, start = aims[turn % len(aims)], best.draft if best else None
        if start is None or start.takt != aim.takt:
            start, _ = (yield from loose_pass(lane, "gathering", draw_recipe(lane, aim, 2, turn), aim)) or (None, 0)
        if start is None:
            continue
        exchange = _start(lane, start, 3)
        exchange.rent, exchange.square, exchange.hardness, exchange.best = 1, -1, _UNBENDING, start.stations
        scale = min(1.0, 2 * start.stations / lane.problem.tasks) ** 2
        for step in _cool(lane, exchange, 0.02 * scale, 0.002 * scale, effort):
            if exchange.improved:
                exchange.improved = False
                lane.report(_best_draft(lane, exchange, aim.takt), int(exchange.best), aim)
            yield step
            if not lane.still_wanted(aim):
                break
        else:
            effort = min((7 if lane.search.takt == aim.takt else 1.5) * effort, LONGEST_ANNEALING)


def squeezing(lane: Lane) -> Iterator[int]:
    """Force the best balance into an aim's shape and anneal its overloads away."""
    problem, turn, effort = lane.problem, 0, 200_000.0 * lane.problem.tasks
    while True:
        yield SET_UP
        aim, turn = lane.aims[-1][turn % len(lane.aims[-1])], turn + 1
        best = lane.search.best
        draft = replace(best.draft, takt=aim.takt) if best else spread(lane, aim)
        while draft.stations > min(aim.heads, aim.stations):
            draft = shrunk(lane, draft, draft.stations, aim)
        exchange = _start(lane, draft, 2)
        exchange.most_used, exchange.hardness = min(aim.heads, aim.stations), 1
        hot = log_uniform(lane, 0.003, 0.1) * float(problem.mean.mean()) / aim.takt + 1e-12
        for step in _cool(lane, exchange, hot, hot / 20, effort):
            if exchange.improved:
                lane.found.append(_best_draft(lane, exchange, aim.takt))
            yield step
            if exchange.improved or lane.still_wanted(aim) != aim:
                break
        else:
            effort = min(1.3 * effort, LONGEST_ANNEALING)


def smoothing(lane: Lane, best: Scored, heads: int, stations: int, effort: float) -> Work[None]:
    """One annealing of the sum of squared loads. Overloads have a price that keeps the balance valid now and then."""
    problem = lane.problem
    exchange = _start(lane, best.draft, 1 + max(1, -(-min(heads, problem.tasks) // best.draft.stations)))
    exchange.most_used, exchange.square, exchange.best = min(heads, stations), 1, exchange.squares
    typical = float(problem.mean.mean()) / best.draft.takt + 1e-9
    warm = typical**2 * log_uniform(lane, 0.003, 0.5) * min(1.0, 100 / problem.tasks)
    exchange.hardness = typical
    if lane.random.random() < 0.5 * min(1.0, 300 / problem.tasks):  # Melt it, so that long tasks change stations too.
        longest = float(problem.mean.max()) / best.draft.takt
        yield from _cool(lane, exchange, max(warm, longest**2 * log_uniform(lane, 0.1, 1)), warm, effort)
    for step in _cool(lane, exchange, warm, warm / 300, effort):
        exchange.hardness = min(exchange.hardness * (1.3 if exchange.overloaded else 0.8) + 1e-9, _UNBENDING)
        yield step
    if exchange.improved:
        lane.found.append(_best_draft(lane, exchange, best.draft.takt))
