"""A two-level full factorial design over a method's parameters, checked before anything runs. Loads without numba."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import product
from typing import Any, NamedTuple

from taktline.model import Fault, InputError, Line, Request
from taktline.model.faults import listed
from taktline.model.goal import GoalKind
from taktline.model.request import SEEDS
from taktline.solver.registry import METHODS, check_request

DEFAULT_REPLICATIONS = 5
MOST_RUNS = 10_000

Corner = tuple[bool, ...]
"""For each factor, whether it is at its high level."""


class Factor(NamedTuple):
    """A parameter and its two levels, which need not be numbers."""

    name: str
    low: Any
    high: Any


@dataclass(frozen=True)
class Design:
    """Every corner on every line with every seed. `request` has what all runs share, and the first seed."""

    lines: Sequence[Line]
    request: Request
    factors: Sequence[Factor]
    replications: int = DEFAULT_REPLICATIONS

    @property
    def runs(self) -> int:
        """How many runs it takes."""
        return len(self.lines) * self.replications << len(self.factors)

    def corners(self) -> list[Corner]:
        """Every combination of levels."""
        return list(product((False, True), repeat=len(self.factors)))

    def levels(self, corner: Corner) -> dict[str, Any]:
        """The varied parameters at a corner."""
        return {each.name: each.high if high else each.low for each, high in zip(self.factors, corner, strict=True)}

    def request_at(self, corner: Corner, seed: int = 0) -> Request:
        """The request of one run."""
        return self.request.model_copy(
            update={"parameters": self.request.parameters | self.levels(corner), "seed": seed}
        )


def check_design(design: Design) -> list[GoalKind]:
    """Give each line's goal, or raise `InputError` with every fault of the design."""
    faults = [*_size_faults(design), *_name_faults(design)]
    goals = []
    for number, line in enumerate(design.lines):
        try:
            goals.append(check_request(line, design.request.model_copy(update={"parameters": {}})).goal.kind)
        except InputError as error:
            faults += [Fault(f'line "{line.name}"', str(fault), ("lines", number)) for fault in error.faults]
        else:
            taken = line
    if goals and 2 ** len(design.factors) <= MOST_RUNS:
        faults += _level_faults(design, taken)
    if faults:
        raise InputError(dict.fromkeys(faults))
    return goals


def _size_faults(design: Design) -> Iterator[Fault]:
    replications = design.replications
    if not design.lines:
        yield Fault("lines", "give at least one line")
    if type(replications) is not int or replications < 1:
        yield Fault("replications", f"must be a whole number from 1, not {replications!r}", ("replications",))
    elif design.runs > MOST_RUNS:
        sizes = f"2^{len(design.factors)} settings x replications ({replications}) x lines ({len(design.lines)})"
        yield Fault("design", f"too many runs: {sizes} make {design.runs:,}, and the most is {MOST_RUNS:,}")
    elif design.request.seed + replications > SEEDS:
        yield Fault("seed", f"with {replications} replications it must be at most {SEEDS - replications}", ("seed",))


def _name_faults(design: Design) -> Iterator[Fault]:
    method = METHODS.get(design.request.method)
    if method and not design.factors:
        names = method.parameters.model_fields
        offer = listed(names, most=len(names)) or "none"
        yield Fault("vary", f'name at least one parameter to vary; "{method.name}" has {offer}', ("vary",))
    for name, count in Counter(factor.name for factor in design.factors).items():
        if count > 1:
            yield _parameter_fault(name, f"is varied {count} times; give it once")
        if name in design.request.parameters:
            yield _parameter_fault(name, "is both varied and set to one value")


def _level_faults(design: Design, line: Line) -> Iterator[Fault]:
    """Every corner is tried, as two levels that are right alone may be wrong together."""
    settings = []
    for corner in design.corners():
        try:
            settings.append(dict(check_request(line, design.request_at(corner)).parameters))
        except InputError as error:
            yield from error.faults
    complete = len(settings) == 2 ** len(design.factors)
    for name, low, high in design.factors:
        if low == high or (complete and settings[0][name] == settings[-1][name]):
            yield _parameter_fault(name, f"both levels are {low}; they must differ")


def _parameter_fault(name: str, message: str) -> Fault:
    return Fault(f"parameter {name}", message, ("parameters", name))
