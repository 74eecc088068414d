"""A long analysis as parts that know nothing of each other, so that several workers can share it."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Generic, TypeVar

from pydantic import BaseModel

from taktline.model import Line

Ask = TypeVar("Ask", bound=BaseModel)
Finding = TypeVar("Finding", bound=BaseModel)
Report = TypeVar("Report", bound=BaseModel)


@dataclass(frozen=True)
class Part(Generic[Finding]):
    """One of `count` parts, from 0, with the hooks of whoever executes it.

    `tell` takes the finding so far. `earlier` is the last that an interrupted attempt told.
    """

    index: int
    count: int
    tell: Callable[[Finding], None]
    cancelled: Callable[[], bool]
    earlier: Finding | None = None


@dataclass(frozen=True)
class Analysis(Generic[Ask, Finding, Report]):
    """A kind of analysis. Only `work` may load numba, and it imports the solver when it is called.

    `plan` checks a request, raising `InputError`, and gives the seconds that each part may take. `work` returns what it
    has when it is cancelled. `combine` is quick, and gets None for a part that has told nothing yet. One that never
    `searches` does not wait for the solver's kernels.
    """

    kind: str
    request: type[Ask]
    finding: type[Finding]
    report: type[Report]
    plan: Callable[[Line, Ask], Sequence[float]]
    work: Callable[[Line, Ask, Part[Finding]], Finding]
    combine: Callable[[Ask, Sequence[Finding | None]], Report]
    searches: bool = True

    def carry_out(
        self,
        line: Line,
        request: Ask,
        on_progress: Callable[[Report], None] | None = None,
        cancelled: Callable[[], bool] | None = None,
    ) -> Report:
        """Work through all parts in this process. A cancelled analysis reports what it has."""
        findings: list[Finding | None] = [None] * len(self.plan(line, request))
        stopped = cancelled or (lambda: False)
        for index in range(len(findings)):
            if stopped():
                break

            def tell(finding: Finding, index: int = index) -> None:
                findings[index] = finding
                if on_progress:
                    on_progress(self.combine(request, findings))

            tell(self.work(line, request, Part(index, len(findings), tell, stopped)))
        return self.combine(request, findings)
