"""The further goals, one after another, each without worsening an earlier one."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial

from taktline.model.request import FurtherGoal
from taktline.solver.draft import Scored
from taktline.solver.jit import Floats
from taktline.solver.kernels.plan import Plan, new_plan
from taktline.solver.search.cooling import best_draft, caps_for, cool, start_annealing
from taktline.solver.search.exchange_tactics import smoothing
from taktline.solver.search.homecoming import homeward_draft
from taktline.solver.search.lanes import Lane, Tactic, hunt, merge, play_round
from taktline.solver.search.local_tactics import repairing
from taktline.solver.search.quests import FewerStations
from taktline.solver.search.recipes import log_uniform
from taktline.solver.search.repertoire import tactics_for
from taktline.solver.session import GOAL_SCORES, Search, further_value

_ROUND = 30_000_000
_COUNTED: tuple[FurtherGoal, ...] = ("skills", "equipment", "preferences", "moves")
_MOVES_SHARE = 10


@dataclass(frozen=True)
class _Wish:
    """A further goal, and the limits that the goals before it set. `alone` if those are only on the size."""

    goal: FurtherGoal
    caps: Floats
    heads: int
    stations: int
    alone: bool


def open_goals(search: Search) -> list[FurtherGoal]:
    """The further goals that can differ between balances of this line with the same first goal."""
    problem = search.problem
    single = problem.most_heads.max() == 1 and not problem.replication and not problem.positional
    applies = {
        "stations": not single or search.goal.kind in ("takt", "feasible"),
        "skills": problem.skill.any(),
        "equipment": problem.equipment_kinds > 0,
        "preferences": len(problem.pairs.wishes.items) > 0,
        "moves": len(problem.home) > 0,
        "work_time": problem.ordered or (problem.u_line and problem.variants > 1),
    }
    return [goal for goal in search.then if applies.get(goal, True)]


def time_shares(goals: list[FurtherGoal]) -> list[int]:
    """Each goal's claim to time. Whoever asks for few moves cares about them as much as about the first goal."""
    return [_MOVES_SHARE if goal == "moves" else 1 for goal in goals]


def improve(lanes: list[Lane]) -> None:
    """Share the time that is left among the further goals; what one leaves goes to the next."""
    search = lanes[0].search
    search.phase = "improving"
    goals = open_goals(search)
    for place, goal in enumerate(goals):
        if search.best is None or not search.running():
            return
        now, shares = search.clock.used(), time_shares(goals[place:])
        until = now + (search.clock.limit - now) * shares[0] / sum(shares)
        heads = search.most_heads if search.goal.kind in ("takt", "feasible") else search.best.heads
        earlier = search.then[: search.then.index(goal)]
        caps = _caps(search.best, heads, earlier)
        if goal == "stations":
            _shorten(lanes, search.best, heads, caps, until, freely=place == 0)
        else:
            longest = search.best.draft.stations if "stations" in earlier else search.problem.most_stations
            alone = set(goals[:place]) <= {"stations"}
            _anneal(lanes, search.best, _Wish(goal, caps, heads, longest, alone), until)


def _caps(best: Scored, heads: int, earlier: list[FurtherGoal]) -> Floats:
    caps = caps_for(heads)
    for goal in earlier:
        if goal != "stations":
            caps[GOAL_SCORES[goal]] = further_value(best, goal) + 1e-9
    return caps


def _shorten(lanes: list[Lane], best: Scored, heads: int, caps: Floats, until: float, *, freely: bool) -> None:
    search = lanes[0].search
    # The beam knows no further goal, so after one only annealing can keep it.
    tactics: dict[Tactic, float] = tactics_for(lanes[0]) if freely else {partial(repairing, caps=caps): 1}
    quest = FewerStations(search, best.draft.takt, heads)
    hunt(lanes, quest, tactics, until, patience=15_000_000 * search.problem.tasks)


def _anneal(lanes: list[Lane], best: Scored, wish: _Wish, until: float) -> None:
    """Annealings from the best balance, each twice as long up to a point, until several bring nothing worth having."""
    search, problem, goal = lanes[0].search, lanes[0].problem, wish.goal
    plans = [new_plan(problem, 1) for _ in lanes]
    effort = 100_000 * problem.tasks * (1 + problem.variants / 20) * (2 if problem.ordered else 1)
    longest, in_vain = effort * (64 if goal in _COUNTED else 16), 0
    for lane in lanes:
        lane.until = until
    while in_vain < 3 and search.running(until) and further_value(best, goal) > _floor(best, wish, search):
        before = further_value(best, goal)
        going = [_annealing(lane, plan, best, wish, effort) for lane, plan in zip(lanes, plans, strict=True)]
        while play_round(lanes, going, _ROUND):
            merge(lanes)
        merge(lanes)
        best = search.best or best
        in_vain = 0 if further_value(best, goal) < before * (1 - 2e-5) else in_vain + (effort >= longest)
        effort = min(2 * effort, longest)


def _floor(best: Scored, wish: _Wish, search: Search) -> float:
    """A value that the goal cannot pass."""
    problem, work = search.problem, float(search.problem.mean.sum()) / best.draft.takt
    floors = {
        "smoothness": (work / wish.heads) ** 2,
        "work_time": work,
        "skills": problem.skill.max(),
        "equipment": problem.equipment_kinds,
    }
    return floors.get(wish.goal, 0) + 1e-9


def _annealing(lane: Lane, plan: Plan, best: Scored, wish: _Wish, effort: float) -> Iterator[int]:
    problem, goal, draft, stations = lane.problem, wish.goal, best.draft, 0
    if goal == "smoothness" and lane.plain and wish.alone:
        yield from smoothing(lane, best, wish.heads, wish.stations, effort)
        return
    if goal == "moves":
        stations = min(wish.stations, max(draft.stations, int(problem.home.max()) + 1 + _newcomers(lane, wish)))
        if lane.random.random() < 0.7:
            draft = homeward_draft(lane, draft.takt, wish.heads, stations)
    annealing = start_annealing(lane, plan, draft, GOAL_SCORES[goal], wish.caps, stations)
    if annealing is None:
        return
    annealing.best = further_value(best, goal)
    typical = float(problem.mean.mean()) / best.draft.takt + 1e-6
    if goal == "moves":
        hot, cold, annealing.hardest, annealing.toll_growth = log_uniform(lane, 0.2, 0.5), 0.15, 10, 0.15
    elif goal in _COUNTED:
        hot, cold = log_uniform(lane, 0.2, 0.6), 0.1
    else:
        scale = (
            typical**2
            if goal == "smoothness"
            else typical * (problem.copies.sum() if goal == "smoothness_index" else 1)
        )
        hot = scale * log_uniform(lane, 0.002, 0.2) * min(1.0, 100 / problem.tasks)
        cold = hot / 100
    yield from cool(annealing, hot, cold, effort, lane.hurry())
    if annealing.improved:
        lane.found.append(best_draft(annealing))


def _newcomers(lane: Lane, wish: _Wish) -> int:
    """How many operators the line may have beyond those of the starting balance."""
    problem = lane.problem
    operators = set(zip(problem.home.tolist(), (problem.home_seat * (not problem.u_line)).tolist(), strict=True))
    return min(problem.tasks, max(0, wish.heads - sum(station >= 0 for station, _ in operators)))
