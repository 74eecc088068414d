"""What is known about operators against takt: the balances that no other beats, and the bounds beneath them."""

from collections.abc import Iterable

from pydantic import BaseModel

from taktline.model import Balance, Metrics
from taktline.model.fields import MAX_TIME
from taktline.model.line import TimeUnit

ANY_CREW = 1_000_000
NO_TAKT = 2.0 * MAX_TIME
"""As a bound: there is no balance at any takt."""


class Found(BaseModel):
    """A balance at the shortest takt that it holds."""

    takt: float
    balance: Balance
    metrics: Metrics
    equipment: dict[str, int]
    found_after: float

    @property
    def heads(self) -> int:
        """The head count."""
        return self.metrics.operators


class Stairs(BaseModel):
    """`low` and `high` are the whole sweep's. `bounds` leads from a head count to a takt that so many cannot beat."""

    low: float
    high: float
    time_unit: TimeUnit
    available_time: float | None
    steps: list[Found] = []
    bounds: dict[int, float] = {}
    refusal: tuple[float, str] | None = None
    """The longest takt that was found infeasible, and why."""
    failure: str | None = None
    """What the last search without a balance missed."""
    seconds: float = 0

    def add(self, found: Iterable[Found]) -> None:
        """Keep `steps` by rising takt and falling head count. Of two equal ones, the smoother stays."""
        ranked = sorted(
            [*self.steps, *found],
            key=lambda each: (
                each.takt,
                each.heads,
                each.metrics.stations,
                each.metrics.preferences_missed,
                each.metrics.load_rms,
            ),
        )
        steps: list[Found] = []
        for each in ranked:
            if not steps or each.heads < steps[-1].heads:
                steps.append(each)
        self.steps = steps

    def prove(self, heads: int, takt: float) -> None:
        """Note that no balance with at most that many operators has a shorter takt."""
        if heads > 0 and takt > self.bound(heads):
            kept = {count: bound for count, bound in self.bounds.items() if count > heads or bound > takt}
            self.bounds = {**kept, heads: takt}

    def bound(self, heads: int) -> float:
        """No balance with at most that many operators has a shorter takt."""
        return max((takt for count, takt in self.bounds.items() if count >= heads), default=0)

    def least_heads(self, takt: float) -> int:
        """No balance within this takt has fewer operators."""
        return 1 + max((count for count, bound in self.bounds.items() if bound > takt), default=0)

    def at(self, takt: float) -> Found | None:
        """The step with the fewest operators that keeps a takt."""
        return next((each for each in reversed(self.steps) if each.takt <= takt), None)

    def within(self, heads: int) -> Found | None:
        """The step with the shortest takt that a head count can staff."""
        return next((each for each in self.steps if each.heads <= heads), None)

    def covering(self, low: float, high: float) -> list[Found]:
        """The steps that are the best for some takt of a range. The first may begin below it."""
        first = self.at(low)
        return [each for each in self.steps if (first.takt if first else low) <= each.takt <= high]
