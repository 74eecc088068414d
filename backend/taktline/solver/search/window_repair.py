"""Window repair: solve some consecutive stations again. Ties are taken, so idle time gathers until an operator goes."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from taktline.solver.draft import Draft, Scored, Scorer
from taktline.solver.jit import Floats
from taktline.solver.search.beam import Beam
from taktline.solver.search.beam_tactics import correct
from taktline.solver.search.draft_views import draw_stretch, heads_by_operator
from taktline.solver.search.lanes import Lane
from taktline.solver.search.passes import SET_UP, Window, Work
from taktline.solver.search.quests import Aim
from taktline.solver.search.recipes import draw_recipe, log_uniform


def repairing_windows(lane: Lane) -> Iterator[int]:
    """From the best balance, or from a value correction where there is none at the aim's takt or it has stalled."""
    scorer, turn = Scorer(lane.problem), 0
    while True:
        aim, turn = lane.aims[-1][turn % len(lane.aims[-1])], turn + 1
        yield SET_UP
        best, values = lane.search.best, None
        current = best if best and best.draft.takt == aim.takt and turn % 2 else None
        if current is None and (corrected := (yield from correct(lane, "window", aim, 4, turn))):
            current, values = scorer.score(corrected[0]), corrected[2]
        stalled = 0
        while current and stalled < 10 * current.draft.stations and lane.still_wanted(aim):
            best = lane.search.best
            if best and best.draft.takt == aim.takt and _distance(best, aim) < _distance(current, aim):
                current = best
            repaired = yield from _repair(lane, scorer, aim, current, values if lane.random.random() < 0.5 else None)
            stalled = 0 if _distance(repaired, aim) < _distance(current, aim) else stalled + 1
            current = repaired
            lane.report(current.draft, current.heads, aim)


def _distance(scored: Scored, aim: Aim) -> tuple[int, int]:
    return max(0, scored.heads - aim.heads), max(0, scored.draft.stations - aim.stations)


def _draw_window(lane: Lane, aim: Aim, draft: Draft) -> Window:
    stations = draft.stations
    size = int(lane.random.integers(15, 70) if lane.plain else log_uniform(lane, 3, 14))
    size = min(size, stations * 2 // 3 + 1)
    first = draw_stretch(lane.random, draft, size)
    spare = 0 if lane.problem.positional else min(size, max(0, aim.stations - stations))
    return Window(draft, first, size, first + size + spare)


def _heads_in(lane: Lane, window: Window) -> int:
    by_station = heads_by_operator(lane.problem, window.draft).reshape(-1, lane.problem.seats)
    return int(by_station[window.first : window.first + window.size].sum())


def _repair(lane: Lane, scorer: Scorer, aim: Aim, current: Scored, values: Floats | None) -> Work[Scored]:
    problem = lane.problem
    width = lane.random.integers(10, 30) if lane.plain else log_uniform(lane, 2, 30) / (1 + problem.variants / 200)
    recipe = draw_recipe(lane, aim, int(width) + 1, int(lane.random.integers(1, 7)))
    value = (recipe.value if values is None else values) * lane.random.uniform(1, 1.01, problem.tasks)
    recipe = replace(recipe, value=value, priority=recipe.priority + value - recipe.value)
    window = _draw_window(lane, aim, current.draft.mirrored() if recipe.mirrored else current.draft)
    yield 4 * problem.tasks * (100 + problem.variants)
    if not len(window.tasks):
        return current
    heads = _heads_in(lane, window) + max(0, aim.heads - current.heads)
    within = Aim(aim.takt, heads, max(aim.stations, current.draft.stations))
    going = lane.start_pass("window", recipe, within, window=window)
    yield from going.run()
    for draft in _spliced(window, going.beam) if going.draft(aim.takt) else ():
        # Only the whole line tells whether the later stations bear the window's spill-over, and its rules.
        scored = scorer.score(draft.mirrored() if recipe.mirrored else draft)
        if scored and _distance(scored, aim) <= _distance(current, aim):
            return scored
    return current


def _spliced(window: Window, beam: Beam) -> Iterator[Draft]:
    """The balance with the window's new stations: with the later ones moved up to them, and left where they are."""
    draft, tasks = window.draft, window.tasks
    order = np.concatenate([window.before, beam.best_order[: len(tasks)], draft.order[window.later[draft.order]]])
    station_of, seat_of = draft.station_of.copy(), draft.seat_of.copy()
    station_of[tasks], seat_of[tasks] = beam.best_station[tasks], beam.best_seat[tasks]
    growth = int(station_of[tasks].max()) + 1 - window.first - window.size
    yield Draft(draft.takt, order, station_of + growth * window.later, seat_of)
    if growth < 0:
        yield Draft(draft.takt, order, station_of, seat_of)
