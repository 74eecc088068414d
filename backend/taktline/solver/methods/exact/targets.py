"""Each goal as a whole number to lower, and the question that asks for a balance within a value of it."""

import math
from abc import ABC, abstractmethod
from collections.abc import Iterator, Sequence

from taktline.model.request import FurtherGoal
from taktline.solver.draft import Scored
from taktline.solver.kernels.problem import AT_TAKT, NEVER
from taktline.solver.kernels.timing import replicas_at
from taktline.solver.methods.exact.conditions import COSTS
from taktline.solver.methods.exact.question import Question
from taktline.solver.session import Search, further_value


class Target(ABC):
    """No balance has a value below `lower`, and if there is any balance, one has at most `ceiling`."""

    def __init__(self, search: Search, lower: int, ceiling: int) -> None:
        self.search, self.lower, self.ceiling = search, lower, ceiling

    @abstractmethod
    def value(self, scored: Scored) -> int:
        """What a balance achieves."""

    @abstractmethod
    def question(self, value: int) -> Question:
        """Is there a balance within this value that is no worse in the earlier goals?"""

    def reach(self, value: int) -> int:
        """The highest value whose refutation also refutes this one."""
        return self.ceiling

    def prove(self, lower: int) -> None:
        """Take note that no balance has less."""
        self.lower = lower

    def worth_asking(self) -> int:
        """The highest value that would be a gain."""
        return self.ceiling if self.search.best is None else self.value(self.search.best) - 1


class Heads(Target):
    """Types 1 and F."""

    def __init__(self, search: Search) -> None:
        each_alone = sum(replicas_at(search.problem, search.takt).tolist())
        super().__init__(search, search.lower, min(search.most_heads, each_alone))

    def value(self, scored: Scored) -> int:
        return scored.heads

    def question(self, value: int) -> Question:
        return Question(self.search.takt, value)

    def prove(self, lower: int) -> None:
        self.search.lower = self.lower = lower

    def worth_asking(self) -> int:
        return 0 if self.search.best and self.search.goal.kind == "feasible" else super().worth_asking()


class Takt(Target):
    """Type 2, and tightening. The value is in grains, as every load is a multiple of the problem's grain."""

    def __init__(self, search: Search, heads: int) -> None:
        problem = search.problem
        self.heads, self.grain = heads, problem.grain
        work = math.floor(problem.mean.sum() / heads * (1 - 2e-9))
        lower = max(1, work, 0 if search.takt else search.lower)
        super().__init__(search, -(-lower // self.grain), math.ceil(max(1, problem.longest.sum()) / self.grain))
        self.prove(self.lower)

    def value(self, scored: Scored) -> int:
        return -(-scored.draft.takt // self.grain)

    def question(self, value: int) -> Question:
        return Question(value * self.grain, self.heads)

    def reach(self, value: int) -> int:
        """Where replicas follow the takt, a longer takt may cost a station one: then it is a different program."""
        problem = self.search.problem
        if problem.replication != AT_TAKT:
            return self.ceiling
        tasks = zip(problem.longest.tolist(), replicas_at(problem, value).tolist(), strict=True)
        return min(((int(time) - 1) // (count - 1) for time, count in tasks if count > 1), default=self.ceiling)

    def prove(self, lower: int) -> None:
        self.lower = lower
        if not self.search.takt:
            self.search.lower = lower * self.grain


class Further(Target):
    """A further goal, once there is a balance."""

    def __init__(self, search: Search, goal: FurtherGoal, earlier: Sequence[FurtherGoal]) -> None:
        self.goal, self.earlier = goal, earlier
        lower = 0
        if goal == "stations":
            lower = -(-search.lower // int(replicas_at(search.problem, search.takt).max())) if search.takt else 1
        super().__init__(search, lower, NEVER)

    def value(self, scored: Scored) -> int:
        return round(further_value(scored, self.goal))

    def question(self, value: int) -> Question:
        best = self.search.best
        assert best is not None
        heads = best.heads if self.search.goal.kind == "operators" else self.search.most_heads
        held = {goal: round(further_value(best, goal)) for goal in self.earlier}
        return Question(best.draft.takt, heads, {**held, self.goal: value})


def later_targets(search: Search) -> Iterator[Target]:
    """What follows the first goal, up to the first goal that a linear program cannot hold."""
    if search.best and search.goal.tighten:
        yield Takt(search, search.best.heads)
    goals = [goal for goal in search.then if goal != "work_time"]  # Without setups or waiting it never changes.
    for number, goal in enumerate(goals):
        if goal != "stations" and goal not in COSTS:
            return
        yield Further(search, goal, goals[:number])
