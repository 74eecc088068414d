"""One program on CP-SAT, on all threads, with an answer that does not depend on their timing.

CP-SAT's own workers race each other. Here each thread runs a lone worker with its own settings for a budget of
deterministic time, and the first in the list that finds a solution wins. A refutation counts whoever brings it.
"""

from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from enum import Enum, auto
from typing import Any

from ortools.sat.python import cp_model

from taktline.solver.draft import Draft
from taktline.solver.methods.exact.program import Program, StoppedError

_POLL_SECONDS = 0.02
_POLLS_FOR_A_STOP = 15
_WORKERS: tuple[dict[str, Any], ...] = (
    {"linearization_level": 0},
    {"linearization_level": 2},
    {"linearization_level": 0, "search_branching": cp_model.PORTFOLIO_WITH_QUICK_RESTART_SEARCH},
    {"linearization_level": 1},
)

Outcome = Future[cp_model.CpSolverStatus]


class Failure(Enum):
    """Why a program gave no balance."""

    REFUTED = auto()
    UNDECIDED = auto()


def solve(program: Program, budget: float) -> Draft | Failure:
    """A solution, if one is found within `budget` units of deterministic time, each a second or a few."""
    search = program.search
    seeds = search.random(round(budget * 1000)).integers(2**31, size=len(_WORKERS)).tolist()
    solvers = [_solver(*each, budget) for each in zip(_WORKERS[: search.threads], seeds, strict=False)]
    pool = ThreadPoolExecutor(len(solvers), thread_name_prefix="taktline-exact")
    outcomes = [pool.submit(solver.solve, program.model) for solver in solvers]
    try:
        while (answer := _answer(program, solvers, outcomes)) is None:
            if not search.running():
                raise StoppedError
            wait([outcome for outcome in outcomes if not outcome.done()], _POLL_SECONDS, FIRST_COMPLETED)
        return answer
    finally:
        _stop(solvers, outcomes)
        pool.shutdown(wait=False)


def _solver(settings: dict[str, Any], seed: int, budget: float) -> cp_model.CpSolver:
    solver = cp_model.CpSolver()
    common = {"num_workers": 1, "random_seed": seed, "max_deterministic_time": budget, "catch_sigint_signal": False}
    # A program is solved once and then changed, so a long presolve does not pay.
    brief = {"max_presolve_iterations": 1, "cp_model_probing_level": 0, "symmetry_level": 0}
    for name, value in (common | brief | settings).items():
        setattr(solver.parameters, name, value)
    return solver


def _answer(program: Program, solvers: list[cp_model.CpSolver], outcomes: list[Outcome]) -> Draft | Failure | None:
    statuses = [outcome.result() if outcome.done() else None for outcome in outcomes]
    if cp_model.MODEL_INVALID in statuses:
        raise RuntimeError(f"CP-SAT refuses the program: {program.model.validate()}")
    if cp_model.INFEASIBLE in statuses:
        return Failure.REFUTED
    for solver, status in zip(solvers, statuses, strict=True):
        if status is None:
            return None
        if status != cp_model.UNKNOWN:
            return program.draft(list(solver.response_proto.solution))
    return Failure.UNDECIDED


def _stop(solvers: list[cp_model.CpSolver], outcomes: list[Outcome]) -> None:
    """A solver that has not started misses the request, so it is repeated. One that is slow to obey ends unattended."""
    for _ in range(_POLLS_FOR_A_STOP):
        for solver in solvers:
            solver.stop_search()
        if not wait(outcomes, _POLL_SECONDS).not_done:
            return
