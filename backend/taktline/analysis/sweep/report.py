"""The answer of a sweep, from what its parts have found."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import Literal

from pydantic import BaseModel, Field

from taktline.analysis.costs import costs_at
from taktline.analysis.sweep.request import SweepRequest
from taktline.analysis.sweep.stairs import ANY_CREW, Found, Stairs
from taktline.model import Result
from taktline.model.costs import Costs
from taktline.model.line import TimeUnit

_NOT_FOUND = "No balance was found in the time, though one may exist."


class Pace(BaseModel):
    """A step's crew at one takt."""

    takt: float
    volume: float | None = Field(description="Units in the available time, if that is known.")
    efficiency: float
    costs: Costs | None


class SweepPoint(Result):
    """The shortest takt found for one head count. Its times count from the start of the sweep."""

    volume: float | None = Field(description="Units in the available time at its takt, if that is known.")
    costs: Costs | None = Field(description="At its takt, if rates were given.")
    covers: tuple[Pace, Pace] = Field(description="The ends of the part of the range in which it is the best found.")


class BoundStep(BaseModel):
    """From `low` up to `high`, no balance has fewer operators."""

    low: float
    high: float
    operators: int


class Gap(BaseModel):
    """Takts from `low` up to `high` without a balance."""

    low: float
    high: float
    status: Literal["infeasible", "unknown"]
    reason: str


class Sweep(BaseModel):
    """Operators against takt. Points and gaps together cover the range."""

    points: list[SweepPoint] = Field([], description="By rising takt. The first may lie below the range.")
    bound: list[BoundStep] = []
    gaps: list[Gap] = []
    takt: tuple[float, float] | None = Field(None, description="The range. Absent until a first search has ended.")
    time_unit: TimeUnit | None = None
    available_time: float | None = None
    seconds: float = 0


def report_of(request: SweepRequest, findings: Sequence[Stairs | None]) -> Sweep:
    """One staircase from those of the parts."""
    if not (parts := [part for part in findings if part]):
        return Sweep()
    stairs = _merged(parts)
    steps = stairs.covering(stairs.low, stairs.high)
    ends = [*(step.takt for step in steps[1:]), stairs.high]
    return Sweep(
        points=[_point(request, stairs, step, end) for step, end in zip(steps, ends, strict=False)],
        bound=list(_bound(stairs)),
        gaps=list(_gaps(stairs)),
        takt=(stairs.low, stairs.high),
        time_unit=stairs.time_unit,
        available_time=stairs.available_time,
        seconds=stairs.seconds,
    )


def _merged(parts: Sequence[Stairs]) -> Stairs:
    stairs = parts[0].model_copy()
    for part in parts[1:]:
        stairs.add(part.steps)
        for heads, takt in part.bounds.items():
            stairs.prove(heads, takt)
    stairs.refusal = max((part.refusal for part in parts if part.refusal), default=None)
    stairs.failure = next((part.failure for part in reversed(parts) if part.failure), None)
    stairs.seconds = round(sum(part.seconds for part in parts), 4)
    return stairs


def _point(request: SweepRequest, stairs: Stairs, step: Found, end: float) -> SweepPoint:
    def pace(takt: float) -> Pace:
        rates, available = request.rates, stairs.available_time
        return Pace(
            takt=takt,
            volume=round(available / takt, 6) if available else None,
            efficiency=round(step.metrics.efficiency * step.takt / takt, 6),
            costs=costs_at(takt, stairs.time_unit, step.heads, step.equipment, rates) if rates else None,
        )

    bound, own = min(step.takt, stairs.bound(step.heads)), pace(step.takt)
    return SweepPoint(
        status="optimal" if bound == step.takt else "feasible",
        goal="takt",
        method="auto",
        seed=request.seed,
        lower_bound=bound,
        found_after=step.found_after,
        seconds=stairs.seconds,
        balance=step.balance,
        metrics=step.metrics,
        volume=own.volume,
        costs=own.costs,
        covers=(pace(max(step.takt, stairs.low)), pace(end)),
    )


def _bound(stairs: Stairs) -> Iterator[BoundStep]:
    start = max(stairs.low, stairs.bound(ANY_CREW))
    if start <= stairs.high:
        edges = sorted({takt for takt in stairs.bounds.values() if start < takt <= stairs.high})
        for low, high in pairwise([start, *edges, stairs.high]):
            yield BoundStep(low=low, high=high, operators=stairs.least_heads(low))


def _gaps(stairs: Stairs) -> Iterator[Gap]:
    low, high = stairs.low, stairs.high
    first = stairs.steps[0].takt if stairs.steps else float("inf")
    possible = min(stairs.bound(ANY_CREW), first)
    if possible > low:
        reason = stairs.refusal[1] if stairs.refusal else "No head count can keep so short a takt."
        yield Gap(low=low, high=min(possible, high), status="infeasible", reason=reason)
    if possible <= high and first > max(low, possible):
        yield Gap(low=max(low, possible), high=min(first, high), status="unknown", reason=stairs.failure or _NOT_FOUND)
