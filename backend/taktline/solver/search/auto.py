"""The method `auto`: which tactics pursue which goal, and for how long."""

from taktline.model import Line, parse
from taktline.model.goal import Goal
from taktline.solver.method import Parameters
from taktline.solver.search.beam_tactics import correcting, proving, proving_relaxed, repairing_windows, widening
from taktline.solver.search.further_goals import improve, open_goals
from taktline.solver.search.lanes import Lane, Tactic, hunt
from taktline.solver.search.local_tactics import repairing
from taktline.solver.search.quests import FewerHeads, Quest, ShorterTakt
from taktline.solver.session import Clock, Search

_MOST_TASKS_FOR_SEQUENCE_PROOFS = 40
_FEWEST_STATIONS_FOR_WINDOWS = 12
_PATIENCE_FOR_A_PROOF = 300_000_000


def run(search: Search, parameters: Parameters) -> None:
    """Pursue the first goal, then tighten, then the further goals."""
    lanes = [Lane(search, number) for number in range(search.threads)]
    later = len(open_goals(search)) + 3 * search.goal.tighten
    hunt(lanes, _first_quest(search), _tactics(lanes[0]), search.clock.limit / (1 + 0.1 * later))
    if search.best and search.goal.tighten:
        now, heads = search.clock.seconds(), search.best.heads
        until = now + (search.clock.limit - now) * 3 / later
        hunt(lanes, ShorterTakt(search, heads, heads), _tactics(lanes[0]), until)
    improve(lanes)


def is_provably_infeasible(search: Search) -> bool:
    """Whether a short search proves that the line has no balance."""
    tactics: dict[Tactic, float] = {proving: 1}
    quest = _first_quest(search)
    hunt([Lane(search, 0)], quest, tactics, until=1e-9, patience=_PATIENCE_FOR_A_PROOF)
    return search.infeasible


def _first_quest(search: Search) -> Quest:
    if search.takt:
        return FewerHeads(search)
    fewest = search.goal.fewest_operators if search.goal.kind == "efficiency" else search.most_heads
    return ShorterTakt(search, fewest, search.most_heads)


def _tactics(lane: Lane) -> dict[Tactic, float]:
    search, problem = lane.search, lane.problem
    if lane.plain:
        stations = search.lower if search.takt else search.most_heads
        tactics: dict[Tactic, float] = {widening: 4, proving: 1.5, repairing: 0.5 if search.takt else 3}
        if stations >= _FEWEST_STATIONS_FOR_WINDOWS:
            tactics[repairing_windows] = min(stations / 15, 40)
        return tactics
    tactics = {widening: 4, correcting: 2, repairing: 3}
    if not problem.ordered or problem.tasks <= _MOST_TASKS_FOR_SEQUENCE_PROOFS:
        tactics[proving] = 1.5
    if problem.most_heads.max() == 1 and not problem.replication and (problem.ordered or problem.variants == 1):
        tactics[proving_relaxed] = 0.5
    return tactics


def compile_kernels() -> None:
    """Let every tactic take a step on a tiny line, plain and not."""
    tasks = [{"id": str(number), "time": 2} for number in range(3)]
    for rules in ([], [{"type": "apart", "tasks": ["0", "1"]}]):
        line = parse(Line, {"format": "taktline/1", "name": "", "tasks": tasks, "rules": rules})
        search = Search(line, Goal("operators", 5), [], Clock(60), seed=0, threads=1)
        lane = Lane(search, 0)
        lane.aims = [FewerHeads(search).aims(0)] * 5
        for tactic in (widening, correcting, repairing):
            lane.spend(tactic(lane), 20_000_000)
        for draft in lane.found:
            search.offer(draft)
