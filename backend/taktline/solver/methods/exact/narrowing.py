"""The method `exact`: close in on each goal's best value with programs that have no objective.

A solution lowers the value and a refutation raises the bound. With the takt and the head count fixed, every capacity
is a constant and every task has a narrow window, which an objective would not allow.
"""

from contextlib import suppress

from taktline.solver.draft import Draft
from taktline.solver.kernels.timing import limit_at
from taktline.solver.methods.exact import ExactParameters
from taktline.solver.methods.exact.capacity import NOISE, overloads
from taktline.solver.methods.exact.conditions import add_conditions
from taktline.solver.methods.exact.program import Program, Question, StoppedError, TooLargeError
from taktline.solver.methods.exact.solving import Failure, solve
from taktline.solver.methods.exact.targets import Heads, Takt, Target, later_targets
from taktline.solver.session import Search

_FIRST_BUDGET = 0.3
_BUDGET_GROWTH = 3


def run(search: Search, parameters: ExactParameters) -> None:
    """Settle the first goal, then each later one. Raises `InputError` if the line is too large to get any balance."""
    first = Heads(search) if search.takt else Takt(search, search.most_heads)
    with suppress(StoppedError):
        _Narrowing(first, parameters).settle()
        if search.best is None:
            search.infeasible = first.lower > first.ceiling
            return
        for target in later_targets(search):
            _Narrowing(target, parameters).settle()


class _Narrowing:
    """The values from `low` to `high` are still to be asked for."""

    def __init__(self, target: Target, parameters: ExactParameters) -> None:
        self.target, self.search, self.parameters = target, target.search, parameters
        self.low, self.high = target.lower, target.worth_asking()
        self.proving = True
        """False once a station has been forbidden that the kernels refuse, but the evaluation might pass."""

    def settle(self) -> None:
        budget = _FIRST_BUDGET
        while self.low <= self.high:
            self._sweep(budget)
            budget *= _BUDGET_GROWTH

    def _sweep(self, budget: float) -> None:
        """Bisect, passing over what the budget cannot decide. After a failure, ask for the least gain."""
        target, start, failed = self.target, self.low, False
        while start <= self.high:
            end = min(self.high, target.reach(start))
            if self.search.best is None:  # A loose program is easy to satisfy, but a large one is slow to build.
                value = min(end, start + start // 4)
            else:
                value = end if failed or end < self.high else (start + end) // 2
            try:
                answer = self._ask(target.question(value), budget)
            except TooLargeError:
                if self.search.best is None and start == self.low:
                    raise
                self.high, failed = value - 1, False
                continue
            failed = isinstance(answer, Failure)
            if not failed:
                self.high = min(value - 1, target.worth_asking())
                continue
            start = value + 1
            if answer is Failure.REFUTED and value <= target.reach(self.low):
                self.low = start
                if self.proving:
                    target.prove(start)

    def _ask(self, question: Question, budget: float) -> Draft | Failure:
        search = self.search
        program = Program(search, question, windows=self.parameters.windows)
        add_conditions(program)
        if search.best and self.parameters.hints:
            program.hint(search.best.draft)
        limit = min(program.allowance, limit_at(search.problem, question.takt))
        while isinstance(answer := solve(program, budget), Draft):
            excesses = list(overloads(search.problem, answer, limit))
            if not excesses:
                search.offer(answer)
                break
            for load in excesses:
                program.forbid(load)
                self.proving &= not search.problem.average or load.strain > program.allowance * (1 + NOISE)
        return answer
