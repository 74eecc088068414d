"""The tactics that run beam passes: ever wider ones, proofs and value correction."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import count

import numpy as np

from taktline.solver.draft import Draft
from taktline.solver.jit import Floats
from taktline.solver.kernels.problem import NEVER
from taktline.solver.search.draft_views import heads_by_operator, operators_of
from taktline.solver.search.lanes import BOLDNESS, Lane
from taktline.solver.search.passes import SET_UP, Recipe, Work
from taktline.solver.search.quests import Aim
from taktline.solver.search.recipes import draw_recipe

_WIDEST = 1 << 20
_PROOF_BUDGET = 30_000


def widening(lane: Lane) -> Iterator[int]:
    """Passes from both ends of the line, each with new settings, and wider after each failure.

    A bold takt is often no harder to meet than a cautious one, so each pass draws its boldness anew.
    """
    width = 1.0
    for turn in count():
        caution = int(lane.random.integers(len(BOLDNESS))) if lane.search.best else min(turn, len(BOLDNESS) - 1)
        growth = 1.6 if lane.aims[0] == lane.aims[-1] and not lane.plain else 1.2
        for aim in lane.aims[caution]:
            if lane.still_wanted(aim):
                recipe = draw_recipe(lane, aim, int(width), turn)
                if (yield from lane.pursue("widening", recipe, aim)):
                    yield from _press_on(lane, recipe, aim)
                    growth = 1.0
        width = min(width * growth, _WIDEST)
        yield 1


def _press_on(lane: Lane, recipe: Recipe, met: Aim) -> Work[None]:
    """Try ever shorter takts with settings that have just succeeded."""
    caution = 0
    while caution < len(BOLDNESS):
        aim = next((aim for aim in lane.aims[caution] if aim.heads == met.heads and aim.takt < met.takt), None)
        if aim is None:
            return
        if (yield from lane.pursue("widening", recipe, aim)):
            met, caution = aim, max(0, caution - 1)
        else:
            caution += 1 + (aim in lane.aims[-1]) * len(BOLDNESS)


def _prove(lane: Lane, *, relaxed: bool) -> Iterator[int]:
    for turn, width in enumerate((64, 2048, _WIDEST, _WIDEST)):
        place = 0
        while place < len(lane.aims[-1]):
            aims = lane.aims[-1]
            recipe = draw_recipe(lane, aims[place], width, turn)
            budget = min(_PROOF_BUDGET // (1 + lane.problem.variants // 20), 8 * width)
            recipe = replace(recipe, filling="proof", brood=0, budget=budget, urgency=0.0)
            outcome = yield from lane.pursue("proof", recipe, aims[place], relaxed=relaxed)
            place = place + 1 if outcome is False or aims == lane.aims[-1] else 0
        if turn == 2 and (len(lane.graphs) == 1 or lane.search.threads > 1):
            return


def proving(lane: Lane) -> Iterator[int]:
    """Passes that keep every node, given up as soon as one must be dropped."""
    return _prove(lane, relaxed=False)


def proving_relaxed(lane: Lane) -> Iterator[int]:
    """Proofs on the plain line that is left without setups, variants and rules. For one operator at a station."""
    return _prove(lane, relaxed=True)


def loose_pass(lane: Lane, user: str, recipe: Recipe, aim: Aim) -> Work[tuple[Draft, int] | None]:
    """A balance, and its head count, however far it is from the aim. It is reported if it meets it."""
    going = lane.start_pass(user, recipe, Aim(aim.takt, NEVER, NEVER if lane.plain else aim.stations))
    yield from going.run()
    if (draft := going.draft(aim.takt)) is None:
        return None
    draft = draft.mirrored() if recipe.mirrored else draft
    lane.report(draft, going.beam.best_heads, aim)
    return draft, going.beam.best_heads


def _idle_parts(lane: Lane, draft: Draft, mirrored: bool) -> Floats:
    """For each task, the part of its operator's time that is not work. The station filled last is not to blame."""
    problem = lane.problem
    operator, heads = operators_of(problem, draft), heads_by_operator(problem, draft)
    idle = heads - np.bincount(operator, lane.search.bounds.least_times, len(heads)) / draft.takt
    return np.where(draft.station_of == (0 if mirrored else draft.stations - 1), 0.0, idle[operator])


def correct(lane: Lane, user: str, aim: Aim, width: int, turn: int) -> Work[tuple[Draft, int, Floats] | None]:
    """Value correction: tasks that end up at idle stations are worth more in the next pass.

    Returns the best balance met, its head count and the values.
    """
    recipe = draw_recipe(lane, aim, width, turn)
    value, best = recipe.value, None
    for _ in range(30):
        corrected = replace(recipe, value=value, priority=recipe.priority + value - recipe.value)
        outcome = yield from loose_pass(lane, user, corrected, aim)
        if outcome is None or not lane.still_wanted(aim):
            break
        if best is None or outcome[1] <= best[1]:
            best = (*outcome, value)
        idle = _idle_parts(lane, outcome[0], recipe.mirrored)
        per_operator = 1 if lane.plain else min(1.0, 3 * outcome[1] / lane.problem.tasks)
        value = value + 0.15 * per_operator * idle + 0.02 * (recipe.value - value)
    return best


def correcting(lane: Lane) -> Iterator[int]:
    """Rounds of value correction, slowly wider."""
    width, turn = 3.0, 1
    while True:
        yield SET_UP
        yield from correct(lane, "correction", lane.aims[-1][turn % len(lane.aims[-1])], int(width), turn)
        width, turn = min(width * 1.3, _WIDEST), turn + 1
