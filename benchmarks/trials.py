"""One run on one instance, judged again and held against its reference values."""

import math
import time
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from threading import Event

from benchmarks.instances import Instance
from taktline.evaluation import Judge
from taktline.model import Progress, Request, Result
from taktline.model.fields import figure
from taktline.model.goal import Goal
from taktline.model.request import FurtherGoal

_METRIC_OF = {
    "smoothness": "load_rms",
    "skills": "skill_index",
    "equipment": "equipment_count",
    "preferences": "preferences_missed",
}
_COLUMN_METRICS = ("stations", "skill_index", "equipment_count")


@dataclass(frozen=True)
class Trial:
    """`wall_seconds` is the whole call, as measured from outside. `errors` are claims that are false."""

    instance: Instance
    result: Result
    wall_seconds: float
    errors: list[str]

    @property
    def value(self) -> float | None:
        return value_of(self.result)

    @property
    def gap(self) -> float | None:
        """The part by which the value is above the best known."""
        best = self.instance.reference.get("best")
        return self.value / best - 1 if best and self.value is not None else None

    def counterpart(self, column: str) -> float | None:
        """What a reference column compares with: the metric that it names, else the value."""
        metric = next((name for name in _COLUMN_METRICS if name in column), None)
        return getattr(self.result.metrics, metric, None) if metric else self.value

    def rank(self, then: Sequence[FurtherGoal]) -> tuple[float, ...]:
        """Lower is better: by the first goal, then by the further ones."""
        if self.value is None:
            return (float("inf"),)
        return self.value, *(getattr(self.result.metrics, _METRIC_OF.get(goal, goal)) for goal in then)


def value_of(result: Result) -> float | None:
    """The first goal's value: the takt for type 2, else the operators."""
    if result.balance is None or result.metrics is None:
        return None
    return result.balance.takt if result.goal == "takt" else result.metrics.operators


def run_trial(instance: Instance, judge: Judge, goal: Goal, request: Request, *, until_best: bool = False) -> Trial:
    """Solve the judge's line once. `until_best` cancels the run from outside once it is as good as the best known."""
    from taktline.solver.run import run

    reached, best = Event(), instance.reference.get("best")

    def watch(progress: Progress) -> None:
        if until_best and best and (value_of(progress.best) or math.inf) <= best:
            reached.set()

    started = time.perf_counter()
    result = run(judge.line, request, on_progress=watch, cancelled=reached.is_set)
    seconds = time.perf_counter() - started
    return Trial(instance, result, seconds, [*balance_errors(judge, goal, result), *claim_errors(instance, result)])


def balance_errors(judge: Judge, goal: Goal, result: Result) -> Iterator[str]:
    """How a result's balance differs from what was asked for and from what it says of itself."""
    if result.balance is None:
        return
    violations, metrics = judge.verdict(result.balance)
    yield from (violation.message for violation in violations)
    if metrics != result.metrics:
        yield "its metrics are not those of its balance"
    if goal.takt is not None and (result.balance.takt or 0) > goal.takt:
        yield f"its takt is longer than the {figure(goal.takt)} asked for"
    if goal.most_operators is not None and metrics.operators > goal.most_operators:
        yield f"it has more than the {goal.most_operators} operators asked for"


def claim_errors(instance: Instance, result: Result) -> Iterator[str]:
    """What a result says that the reference values, or the result itself, refute."""
    value, bound = value_of(result), result.lower_bound
    lower, best = instance.reference.get("lower"), instance.reference.get("best")
    if value is not None and lower is not None and value < lower:
        yield f"{figure(value)} is below the proven bound of {figure(lower)}"
    if value is not None and bound is not None and bound > value:
        yield f"its lower bound of {figure(bound)} is above its own {figure(value)}"
    if best is None:
        return
    if result.status == "infeasible":
        yield f"it is called infeasible, but {figure(best)} is known"
    elif result.status == "optimal" and value is not None and value > best:
        yield f"{figure(value)} is called optimal, but {figure(best)} is known"
    elif bound is not None and bound > best:
        yield f"its lower bound of {figure(bound)} is above the known {figure(best)}"
