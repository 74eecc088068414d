"""What the solver answers: during a run, and at its end."""

from typing import Literal

from pydantic import BaseModel, Field

from taktline.model.balance import Balance
from taktline.model.goal import GoalKind
from taktline.model.judgement import Metrics

Status = Literal["optimal", "feasible", "infeasible", "unknown"]
Phase = Literal["compiling", "searching", "improving"]


class TracePoint(BaseModel):
    """A moment at which the best balance improved."""

    seconds: float
    operators: int
    takt: float
    load_rms: float


class Result(BaseModel):
    """The answer to a request. Its times leave out compilation."""

    status: Status
    goal: GoalKind
    method: str
    seed: int
    lower_bound: int | float | None = Field(
        description="A bound on the first goal: operators, or the takt for type 2, or operators x takt for type E."
    )
    found_after: float | None
    seconds: float
    balance: Balance | None
    metrics: Metrics | None
    reason: str | None = None
    trace: list[TracePoint] = []


class Progress(BaseModel):
    """A run in mid-flight; `best` is what it would answer if it stopped now."""

    phase: Phase
    best: Result
