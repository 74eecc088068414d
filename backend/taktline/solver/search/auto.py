"""The method `auto`: which tactics pursue which goal, and for how long."""

import math
from dataclasses import replace
from itertools import islice

import numpy as np

from taktline.model import Line, parse
from taktline.model.goal import Goal
from taktline.solver.draft import Draft
from taktline.solver.registry import AutoParameters
from taktline.solver.search.beam_tactics import proving
from taktline.solver.search.exchange_tactics import gathering
from taktline.solver.search.further_goals import improve, open_goals, time_shares
from taktline.solver.search.homecoming import homeward_draft
from taktline.solver.search.lanes import Lane, hunt
from taktline.solver.search.local_tactics import repairing
from taktline.solver.search.quests import FewerHeads, Quest, ShorterTakt
from taktline.solver.search.recipes import draw_recipe
from taktline.solver.search.repertoire import tactics_for
from taktline.solver.search.sequence_tactics import reordering
from taktline.solver.search.tied_parts import tied_parts
from taktline.solver.search.window_repair import repairing_windows
from taktline.solver.session import Clock, Search

_PATIENCE_FOR_A_PROOF = 300_000_000
_PATIENCE_FOR_A_PART = 20_000_000
_TIME_FOR_PARTS = 0.1


def run(search: Search, parameters: AutoParameters) -> None:
    """Pursue the first goal, then tighten, then the further goals."""
    lanes = [Lane(search, number) for number in range(search.threads)]
    search.clock.most_effort = parameters.effort * 1e9 or math.inf
    if len(search.problem.home) and search.takt:
        search.offer(homeward_draft(lanes[0], search.takt, search.most_heads, search.problem.most_stations))
    later = sum(time_shares(open_goals(search))) + 3 * search.goal.tighten
    for part in tied_parts(search):
        if not search.running(search.clock.limit * _TIME_FOR_PARTS):
            break
        if is_provably_infeasible(part, _PATIENCE_FOR_A_PART):
            search.infeasible, search.infeasible_part = True, part
            return
    hunt(lanes, _first_quest(search), tactics_for(lanes[0]), search.clock.limit / (1 + 0.1 * later))
    if search.best and search.goal.tighten:
        now, heads = search.clock.used(), search.best.heads
        until = now + (search.clock.limit - now) * 3 / later
        hunt(lanes, ShorterTakt(search, heads, heads), tactics_for(lanes[0]), until)
    improve(lanes)


def is_provably_infeasible(search: Search, patience: int = _PATIENCE_FOR_A_PROOF) -> bool:
    """Whether a short search proves that the line has no balance."""
    hunt([Lane(search, 0)], _first_quest(search), {proving: 1}, until=1e-9, patience=patience)
    return search.infeasible


def _first_quest(search: Search) -> Quest:
    if search.takt:
        return FewerHeads(search)
    fewest = search.goal.fewest_operators if search.goal.kind == "efficiency" else search.most_heads
    return ShorterTakt(search, fewest, search.most_heads)


def compile_kernels() -> None:
    """Let each kernel take a step on a tiny line, plain and not."""
    tasks = [{"id": str(number), "time": 2} for number in range(3)]
    for rules in ([], [{"type": "apart", "tasks": ["0", "1"]}]):
        line = parse(Line, {"format": "taktline/1", "name": "", "tasks": tasks, "rules": rules})
        search = Search(line, Goal("operators", 5), [], Clock(60), seed=0, threads=1)
        lane, (aim,) = Lane(search, 0), FewerHeads(search).aims(0)
        lane.aims = [[aim]]
        for filling in ("enumeration", "sampling"):
            lane.start_pass("warm-up", replace(draw_recipe(lane, aim, 1, 0), filling=filling), aim).advance(1)
        search.offer(Draft(search.takt, np.arange(3), np.arange(3), np.zeros(3, dtype=np.int64)))
        for tactic in (gathering, repairing_windows) if lane.plain else (repairing, repairing_windows, reordering):
            list(islice(tactic(lane), 5))
        if lane.plain:
            lane.start_pass("warm-up", replace(draw_recipe(lane, aim, 1, 0), keenness=np.ones(3)), aim).advance(1)
